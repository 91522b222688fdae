;;; linqls.el --- linqls beside gopls, with lsp-mode  -*- lexical-binding: t -*-

;; It needs lsp-mode, since Eglot runs one server for a buffer.  Tried with
;; Emacs 28.2 and lsp-mode 8.0.0; no automatic test covers it.

(with-eval-after-load 'lsp-mode
  (lsp-register-client
   (make-lsp-client
    :server-id 'linqls
    :new-connection (lsp-stdio-connection '("linqls"))
    :activation-fn (lsp-activate-on "go")
    ;; :initialization-options '(:dialect "postgres")
    :add-on? t)))

;;; linqls.el ends here
