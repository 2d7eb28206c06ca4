/** Runs in every page that shows diffs. */
export const DIFF_SCRIPT = `
async function copy(text, button) {
  const label = (button.dataset.label ??= button.textContent);
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page that came over plain HTTP has no clipboard API.
    const area = Object.assign(document.createElement('textarea'), { value: text });
    button.after(area);
    area.select();
    const isCopied = document.execCommand('copy');
    area.remove();
    button.focus();
    if (!isCopied) return void (button.textContent = 'Cannot copy');
  }
  button.textContent = 'Copied';
  setTimeout(() => (button.textContent = label), 1500);
}

document.addEventListener('click', ({ target }) => {
  if (target.dataset.copy !== undefined) copy(JSON.parse(target.dataset.copy), target);
});

function revealMarks(parent) {
  for (const box of parent.querySelectorAll('.diff .scroll')) {
    const mark = (box.querySelector('td mark') ?? box.querySelector('mark'))?.closest('td, th').getBoundingClientRect();
    const { left, right } = box.getBoundingClientRect();
    if (mark && mark.right > right) box.scrollLeft += Math.min(mark.right - right, mark.left - left);
  }
}
`;
