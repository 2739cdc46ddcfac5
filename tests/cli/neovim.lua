-- Works `main.scm` of `lsp.rs` through Neovim's own commands, and looks at what Neovim then shows.

local function await(what, is_so)
  assert(vim.wait(30000, is_so, 10), "waited in vain for " .. what)
end

local function await_diagnostic(text)
  await(text, function()
    local shown = vim.diagnostic.get(0)
    return #shown == 1 and shown[1].message:find(text, 1, true) ~= nil
  end)
end

local function await_popup(text)
  await(text, function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
      local floats = vim.api.nvim_win_get_config(window).relative ~= ""
      if floats and table.concat(lines, "\n"):find(text, 1, true) then
        vim.api.nvim_win_close(window, true)
        return true
      end
    end
  end)
end

local function type_last_line(text, column)
  vim.api.nvim_buf_set_lines(0, 2, 3, false, { text })
  vim.api.nvim_win_set_cursor(0, { 3, column })
end

local function scenario()
  await_diagnostic("total: expected 2 arguments, got 1")

  type_last_line("  (total xs  ", 12)
  await_diagnostic("closed")
  vim.lsp.buf.signature_help()
  await_popup("(total prices tax)")

  type_last_line("  (tot ", 6)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 6 } }
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/completion", params, 30000))
  assert(reply.result.items[1].label == "total", vim.inspect(reply))

  type_last_line("  (total xs 1))", 4)
  await("no diagnostics", function() return #vim.diagnostic.get(0) == 0 end)
  vim.lsp.buf.hover()
  await_popup("What `prices` come to.")

  vim.lsp.buf.document_symbol()
  await("the symbols", function()
    local first = vim.fn.getqflist()[1] or vim.fn.getloclist(0)[1]
    return first ~= nil and first.text == "[Function] f"
  end)
  vim.cmd("cclose | lclose | set hidden")

  vim.lsp.buf.definition()
  await("the library", function() return vim.fn.expand("%:t") == "cart.sld" end)
  assert(vim.fn.expand("<cword>") == "sum", vim.fn.expand("<cword>"))
end

local passed, why = pcall(scenario)
io.stdout:write(passed and "passed" or why)
vim.cmd("qall!")
