import { headerControls } from './controls/header.js';
import { methodPanel } from './controls/method-picker.js';
import { noticeBar } from './controls/notice.js';
import { sliderPanel } from './controls/slider-panel.js';
import { followSystemTheme } from './controls/theme.js';
import { timeline } from './controls/timeline.js';
import { toolbar } from './controls/toolbar.js';
import { fill } from './dom.js';
import { editorPanel } from './editor/editor.js';
import { acceptDrops } from './files/open-files.js';
import { followAddress, openAddress } from './share/address.js';
import { startSolving } from './solver/solving.js';
import { createStore } from './state/state.js';
import { views } from './views/stage.js';

const store = createStore();
const part = (id: string): HTMLElement => document.getElementById(id)!;

followSystemTheme(store);
await openAddress(store);
followAddress(store);
acceptDrops(store);
// First, so that the workers load while the page is built.
const cancel = startSolving(store);

part('header').append(...headerControls(store));
fill(part('stage'), toolbar(store, cancel), views(store, timeline(store)));
fill(part('side'), methodPanel(store), sliderPanel(store), editorPanel(store));
document.body.append(noticeBar(store));
