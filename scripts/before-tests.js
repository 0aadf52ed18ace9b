import { installAndBuild, setUpTestDisplay, setUpToolkits } from './setup.js';

installAndBuild();
await setUpTestDisplay();
setUpToolkits(['tk', 'gtk', 'qt', 'wx', 'kivy']);
