// The renderers as a bundle of their own, so that a compile with nothing to report does not load them.

export { renderGithub, renderJson, renderText } from '../diagnostics/render';
