/** @import { Child } from './dom.js' */
/** @import { Surface } from './modal.js' */
import { h } from './dom.js';
import { Modal } from './modal.js';

/**
 * Asks before something that cannot be undone.
 * @param {Surface} surface
 * @param {string} question
 * @param {string} consequence
 * @param {string} verb
 */
export async function confirmed(surface, question, consequence, verb, refusal = surface.t('cancel')) {
  const buttons = h(
    'div',
    { class: 'buttons wrap end' },
    h('button', { class: 'button', part: 'button', autofocus: true }, refusal),
    h('button', { class: 'button danger', part: 'button', value: 'yes' }, verb),
  );
  return (await ask(surface, question, consequence, buttons)) === 'yes';
}

/**
 * Asks for one of a few choices.
 * @template {{label: string}} T
 * @param {Surface} surface
 * @param {string} question
 * @param {string} detail
 * @param {T[]} choices
 * @returns {Promise<T | undefined>} None if the dialog was closed.
 */
export async function chosen(surface, question, detail, choices) {
  const buttons = choices.map(({ label }, index) =>
    h('button', { class: 'button', part: 'button', value: index, autofocus: index === 0 }, label),
  );
  const answer = await ask(surface, question, detail, h('div', { class: 'buttons wrap' }, buttons));
  return answer ? choices[Number(answer)] : undefined;
}

/**
 * @param {Surface} surface
 * @param {string} question
 * @param {string} detail
 * @param {Child} buttons
 */
function ask(surface, question, detail, buttons) {
  const form = h('form', { method: 'dialog', class: 'sheet' }, h('h2', {}, question), h('p', {}, detail), buttons);
  return new Modal(surface, { label: () => question, view: () => form }).open();
}
