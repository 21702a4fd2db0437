/** Names for parts of the generated types. Columns go by their keys, and categories by their ids. */

import type { Scenes, Settings, Status } from "./scenes";

export type Selection = Settings["selection"];
export type Condition = Selection[string];
export type Options = Settings["_view_options"][string];
export type State = Settings & Scenes & Status;
