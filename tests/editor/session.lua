-- Drives `lhfluid lsp` from Neovim, on a buffer that is never saved.

---@param line integer
---@param text string
local function set_line(line, text)
  vim.api.nvim_buf_set_lines(0, line, line + 1, true, { text })
end

---@param what string
---@param ready fun(): boolean
local function await(what, ready)
  assert(vim.wait(60000, ready, 20), "timed out: " .. what .. " " .. vim.inspect(vim.diagnostic.get(0)))
end

---@param method string
---@param params table
---@return any
local function ask(method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, params, 60000)))
  return answer.result
end

---@return boolean
local function clean()
  return #vim.diagnostic.get(0) == 0
end

local function session()
  local client = vim.lsp.start_client({ cmd = { "lhfluid", "lsp", "--timeout", "10" }, root_dir = vim.loop.cwd() })
  vim.lsp.buf_attach_client(0, client)

  await("a verdict on hover", function()
    local server = vim.lsp.get_client_by_id(client)
    local hover = server and server.initialized and ask("textDocument/hover", { position = { line = 4, character = 1 } })
    return hover and hover.contents.value:find("next :: Nat %-> Nat.*verified") ~= nil
  end)

  -- Only the last of many quick edits counts.
  for amount = 1, 20 do
    set_line(4, "next n = {- 𝔸 -} n - " .. amount)
  end
  await("a diagnostic", function()
    local first = vim.diagnostic.get(0)[1]
    return first and first.message:find("20") ~= nil
  end)
  local diagnostic = vim.diagnostic.get(0)[1]
  assert(diagnostic.lnum == 4 and diagnostic.col == #"next n = {- 𝔸 -} ", vim.inspect(diagnostic))
  set_line(4, "next n = n")
  await("no diagnostic", clean)

  vim.api.nvim_buf_set_lines(0, 8, 10, true, { "appendNil _ = ()" })
  await("an unproved theorem", function()
    return not clean()
  end)
  local place = { line = 8, character = 14 }
  local actions = ask("textDocument/codeAction", { range = { start = place, ["end"] = place }, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")
  await("the inserted proof", clean)
end

local passed, problem = pcall(session)
print(passed and "session complete" or problem)
vim.cmd(passed and "qall!" or "cquit")
