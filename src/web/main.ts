/*! Cordon's page (GPL-3.0). It bundles OpenLayers (BSD-2-Clause), and Preact, graphology, fflate, eventsource-parser, TypeBox, fastest-levenshtein and their own dependencies (MIT or ISC). */
import { h, render } from 'preact';
import { Shell } from './shell.js';
import { Session } from './views/session.js';

render(h(Session, { children: h(Shell, {}) }), document.body.appendChild(document.createElement('div')));
