// Jumps to a section of the Dispatch page. An anchor cannot: the address's fragment holds the study.

import { byId, onButton } from "../stoker.js";

onButton("jump", (id) => {
  byId(id).scrollIntoView();
  byId(id).focus({ preventScroll: true });
});
