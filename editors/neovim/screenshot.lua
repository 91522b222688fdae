local linqls = dofile(vim.env.LINQLS_LUA)

vim.cmd([[
  set number tabstop=4 laststatus=0 noruler noshowcmd shortmess+=F fillchars=eob:\  background=dark
  highlight Normal ctermbg=234 ctermfg=252
  highlight NormalFloat ctermbg=236 ctermfg=252
  highlight FloatBorder ctermbg=236 ctermfg=244
  highlight LineNr ctermfg=241
  highlight Comment ctermfg=245
  highlight Statement ctermfg=111
  highlight Special ctermfg=111
  highlight Type ctermfg=115
  highlight Constant ctermfg=180
  highlight link markdownCode Constant
]])
vim.lsp.handlers["textDocument/hover"] = function(_, result)
  local lines = vim.lsp.util.convert_input_to_markdown_lines(result.contents)
  -- The window opens below the function, so that both can be read.
  vim.lsp.util.open_floating_preview(lines, "markdown", { border = "single", offset_y = vim.fn.line("$") - vim.fn.line(".") })
  vim.defer_fn(function()
    vim.fn.system({ "xwd", "-silent", "-id", vim.env.WINDOWID, "-out", vim.env.PICTURE })
    vim.cmd("qall!")
  end, 1000)
end

linqls.setup({
  on_attach = function()
    vim.defer_fn(function()
      vim.fn.search("bigSpenders")
      linqls.hover()
    end, 500)
  end,
})
vim.cmd("edit queries.go")
