(mapatoms (lambda (name) (when (eq name (quote mapatoms)) (print name))))
  stray
