/* global Jupyter */
import * as assert from 'uvu/assert';
import { test } from 'uvu';
import { screenshotPath, withNotebook } from './browser.js';
import { findProgram } from './jupyter.js';

const NOTEBOOK_6 = {
  name: 'jupyter-notebook',
  program: findProgram('jupyter-notebook'),
  route: 'notebooks',
  config: (server, token) => ({ NotebookApp: { ...server, token } }),
};

async function runAllCells(page) {
  await page.waitForFunction(() => globalThis.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok');
  await page.evaluate(() => Jupyter.notebook.clear_all_output());
  assert.is(await page.locator('.output_area').count(), 0);
  await page.getByRole('link', { name: 'Cell', exact: true }).click();
  await page.locator('#run_all_cells').click();
  await page.waitForFunction(() => {
    const cells = Jupyter.notebook.get_cells().filter(({ cell_type }) => cell_type === 'code');
    return (
      !Jupyter.notebook.kernel_busy && cells.every((cell) => ![null, undefined, '*'].includes(cell.input_prompt_number))
    );
  });
}

test('the flash-crash notebook runs in Jupyter Notebook, with tables, charts and no error', async () => {
  await withNotebook(NOTEBOOK_6, 'flash-crash.ipynb', async (page) => {
    await runAllCells(page);
    await page.evaluate(() => Jupyter.notebook.scroll_to_cell(0));
    await page.screenshot({ path: screenshotPath('flash-crash-in-jupyter') });

    assert.equal(await page.locator('.output_error').allInnerTexts(), []);
    assert.is(await page.locator('.output_area progress').count(), 0);
    assert.ok((await page.locator('.output_area table').count()) >= 3, 'tables');
    assert.ok((await page.locator('.output_svg svg, .output_svg img').count()) >= 3, 'charts');
    assert.ok((await page.locator('.code_cell .cm-keyword').count()) > 0, 'highlighted code');
  });
});

test.run();
