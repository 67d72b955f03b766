// For the sign-in page: whoever picks this tablet up next must find no board and no tap in it.
import { forget } from "./lib/stored.js";

forget();
