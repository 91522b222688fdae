-- linqls for Neovim. Copy this file to ~/.config/nvim/lua/, and put
-- require("linqls").setup() in init.lua. test.sh tests it with Neovim 0.7.2;
-- the branches for later versions are not tested.

local M = {}

-- options is merged into the client's configuration, for example
-- { cmd = { "go", "tool", "linqls" }, init_options = { dialect = "postgres" } }.
function M.setup(options)
  local config = vim.tbl_extend("force", {
    name = "linqls",
    cmd = { "linqls" },
    root_dir = vim.fn.getcwd(), -- one server does for every module
  }, options or {})
  local client
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("linqls", {}),
    pattern = "go",
    callback = function(event)
      if vim.lsp.start then
        vim.lsp.start(config)
        return
      end
      if not client or vim.lsp.client_is_stopped(client) then
        client = vim.lsp.start_client(config)
      end
      if client then
        vim.lsp.buf_attach_client(event.buf, client)
      end
    end,
  })
end

-- hover shows the SQL under the cursor, and otherwise the other servers' hover.
-- Before Neovim 0.11, vim.lsp.buf.hover lets one server's answer replace another's.
function M.hover()
  local buffer = vim.api.nvim_get_current_buf()
  local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = buffer }) or vim.lsp.buf_get_clients(buffer)
  for _, client in pairs(clients) do
    if client.name == "linqls" and vim.fn.has("nvim-0.11") == 0 then
      local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
      client.request("textDocument/hover", params, function(err, result, context, config)
        if result then
          vim.lsp.handlers["textDocument/hover"](err, result, context, config)
        else
          vim.lsp.buf.hover()
        end
      end, buffer)
      return
    end
  end
  vim.lsp.buf.hover()
end

return M
