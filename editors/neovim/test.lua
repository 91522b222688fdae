local linqls = dofile(vim.env.LINQLS_LUA)

local function await(what, condition)
  assert(vim.wait(20000, condition, 10), "timed out waiting for " .. what)
end

local function move_to(text)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search("\\V" .. text, "cW") > 0, "the buffer has no " .. text)
end

local function floats()
  return vim.tbl_filter(function(window)
    return vim.api.nvim_win_get_config(window).relative ~= ""
  end, vim.api.nvim_list_wins())
end

-- hover returns the text of the window that opens.
local function hover(text)
  move_to(text)
  linqls.hover()
  await("a hover on " .. text, function() return #floats() > 0 end)
  local window = floats()[1]
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
  vim.api.nvim_win_close(window, true)
  return table.concat(lines, "\n")
end

local function contains(text, part)
  assert(text:find(part, 1, true), "expected " .. part .. " in:\n" .. text)
end

local function diagnostic(code)
  for _, d in ipairs(vim.diagnostic.get()) do
    if (d.code or d.user_data.lsp.code) == code then
      return d
    end
  end
end

local function insert(text)
  vim.cmd("normal! i" .. text)
end

local steps = {
  { "the server attaches, and reports the missing linq_gen.go", function()
    linqls.setup()
    vim.cmd("edit queries.go")
    await("the stale finding", function() return diagnostic("stale") end)
  end },

  { "a function's name shows its SQL, parameters and plan", function()
    local text = hover("bigSpenders")
    for _, part in ipairs({ "SELECT", "EXISTS", "LIMIT", "least", "customers_city" }) do
      contains(text, part)
    end
  end },

  { "the code lens regenerates linq_gen.go", function()
    vim.lsp.codelens.refresh()
    await("the lenses", function() return #vim.lsp.codelens.get(0) == 2 end)
    vim.lsp.buf.execute_command(vim.lsp.codelens.get(0)[2].command)
    await("the stale finding to clear", function() return not diagnostic("stale") end)
    contains(table.concat(vim.fn.readfile("linq_gen.go"), "\n"), "BigSpenders")
  end },

  { "an unsaved edit after wide characters shows in the hover", function()
    move_to("c.City == city")
    insert('c.Name != "é😀" && c.ID > 41 && ')
    contains(hover("> 41"), "`c.ID > 41` is")
  end },

  { "a finding appears at the right column, and clears", function()
    move_to("c.ID > 41")
    insert("Keep(c) && ")
    vim.api.nvim_buf_set_lines(0, -1, -1, false, { "", "var Keep func(Customer) bool" })
    await("the structural finding", function() return diagnostic("structural") end)
    local d = diagnostic("structural")
    contains(vim.fn.getline(d.lnum + 1):sub(d.col + 1, d.col + 4), "Keep")
    contains(hover("bigSpenders"), "structural parameter")
    vim.cmd("%s/Keep(c) && //")
    await("the finding to clear", function() return not diagnostic("structural") end)
  end },

  { "half-typed code above a query leaves its hover", function()
    vim.api.nvim_buf_set_lines(0, 3, 3, false, { "func half(db Shop) {", "\tif db.Orders.Where(" })
    contains(hover("bigSpenders"), "SELECT")
  end },

  { "a change to the DDL on disk is noticed", function()
    local ddl = table.concat(vim.fn.readfile("schema.sql"), "\n"):gsub("total", "amount")
    vim.fn.writefile(vim.split(ddl, "\n"), "schema.sql")
    await("the schema finding", function() return diagnostic("schema") end)
  end },
}

local passed = 0
for _, step in ipairs(steps) do
  local ok, err = pcall(step[2])
  io.stdout:write(ok and "ok   " or "FAIL ", step[1], ok and "" or "\n" .. tostring(err), "\n")
  if not ok then
    break
  end
  passed = passed + 1
end
io.stdout:write(string.format("neovim: %d passed, %d failed\n", passed, #steps - passed))
vim.cmd(passed == #steps and "qall!" or "cquit")
