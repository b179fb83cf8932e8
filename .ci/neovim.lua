-- Uses each feature in the project that neovim.mjs makes, and prints what it saw as JSON.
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

local function running_client()
  local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
  local _, client = next(clients)
  return client and client.initialized and not client:is_stopped() and client or nil
end

-- Answers the snippet's question as neovim.mjs says, and counts how often it is asked.
local questions = 0
vim.fn.confirm = function()
  questions = questions + 1
  return tonumber(vim.env.ANSWER)
end

local function use()
  vim.cmd('edit config/db.yml')
  vim.cmd('edit config/main.yml')
  if vim.env.ANSWER ~= '1' then
    local clients = (vim.lsp.get_clients or vim.lsp.get_active_clients)()
    return { questions = questions, servers = #clients }
  end

  local seen = {}
  wait('the server', running_client)
  local first = running_client().id
  vim.lsp.stop_client(first, true)
  wait('the server to stop', function() return vim.lsp.get_client_by_id(first) == nil end)
  vim.cmd('edit')
  wait('the server to start again', running_client)
  seen.questions = questions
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
