import { API_FUNCTIONS } from "../../api/worker/functions.js";
import { serveCalls } from "../../api/worker/serve.js";
import { VIEW_FUNCTIONS } from "./functions.js";

serveCalls({ ...API_FUNCTIONS, ...VIEW_FUNCTIONS });
