(lexical)
; A break sees the variables of a lexical frame, and can change them.
(de area (r) (let ((scale 1)) (* pie scale r r)))
(repl)
