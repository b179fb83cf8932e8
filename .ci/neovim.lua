-- Uses each feature in the buffer that neovim.mjs opens, and prints what it saw as JSON.
local function wait(what, holds)
  assert(vim.wait(60000, holds, 20), 'Waited in vain for ' .. what)
end

local function ask(method, line, character)
  local position = { line = line, character = character }
  local params = {
    textDocument = vim.lsp.util.make_text_document_params(),
    position = position,
    range = { start = position, ['end'] = position },
    context = { diagnostics = {} },
  }
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))
  return answer.result
end

local function use()
  local seen = {}
  wait('the server', function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client ~= nil and client.initialized
  end)
  seen.hover = ask('hover', 1, 14).contents.value
  seen.definition = ask('definition', 0, 21)[1].uri

  vim.api.nvim_buf_set_lines(0, 2, 3, true, { 'pool: !fill:Pool { mxa: 1 }' })
  wait('a problem', function() return #vim.diagnostic.get(0) > 0 end)
  seen.problems = vim.tbl_map(function(one)
    return vim.fn.getline(one.lnum + 1):sub(one.col + 1, one.end_col)
  end, vim.diagnostic.get(0))
  vim.lsp.util.apply_workspace_edit(ask('codeAction', 2, 20)[1].edit, 'utf-16')
  wait('the problem to go', function() return #vim.diagnostic.get(0) == 0 end)
  seen.fixed = vim.fn.getline(3)

  vim.api.nvim_buf_set_lines(0, 1, 2, true, { 'url: ["${self:db.' })
  seen.completion = vim.tbl_map(function(item) return item.label end, ask('completion', 1, 17))
  return seen
end

local ok, result = pcall(use)
if ok then io.stdout:write(vim.fn.json_encode(result)) else io.stderr:write(result) end
vim.cmd('qall!')
