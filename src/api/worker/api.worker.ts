import { API_FUNCTIONS } from "./functions.js";
import { serveCalls } from "./serve.js";

serveCalls(API_FUNCTIONS);
