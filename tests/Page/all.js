// One process for all the tests, so that the browser and the service start once.

import "./first-minute.js";
import "./verdicts.js";
import "./viewing.js";
import "./steering.js";
import "./focusing.js";
import "./shaping.js";
import "./refining.js";
import "./batches.js";
import "./batch-orders.js";
import "./many-jobs.js";
import "./trouble.js";
import "./other-clients.js";
import "./owners.js";
