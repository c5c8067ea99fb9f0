// A depth-first search on active pieces with no tuning: the yardstick for the dense family.
import { plainSearch } from "../../../shared/plain-search.mjs";
import { answer, data, timeLimit } from "./peer.js";

answer(plainSearch(data, timeLimit));
