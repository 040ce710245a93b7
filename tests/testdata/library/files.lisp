; Files, in the folder that the flags grant and the argument names.
(de path (name) (concat (car (command-line)) "/" name))

(setq out (openfile (path "data") 'output))
(print '(a "b\nc" 1.5 |d e|) out)
(let ((old (output out)))
  (print '(de loaded () 'yes))
  (output old))
(print (list (eq out (openp out)) (typename out) (equal (mkstring (closef out)) (path "data")) (openp out)))
(print (list (nlsetq (print 1 out)) (car (errorn))))

(closef (prog1 (setq out (openstream (path "data") 'append)) (prin1 "last" out)))
(print (readfile (path "data")))

(openfile (path "data") 'input)
(print (list (read (path "data")) (read-line (path "data")) (eofp (path "data"))))
(closef (path "data"))

(setq out (openfile (path "code") 'output))
(printout out "(de loaded () 'yes)" t "stop" t "(error 'unreached)")
(closef out)
(load (path "code"))
(print (loaded))

; Lines of lengths around those of the buffers, the last with no end.
(setq lengths '(0 1 118 119 120 121 239 240 4095 4096 120))
(setq out (openfile (path "lines") 'output))
(for l on lengths do (spaces (car l) out) (and (cdr l) (terpri out)))
(closef out)
(let ((in (openfile (path "lines") 'input)))
  (print (equal lengths (bind line while (setq line (read-line in)) collect (nchars line))))
  (closef in))

(print (mapcar (list (renamefile (path "code") (path "moved")) (infilep (path "code")) (infilep (path "moved"))
                     (delfile (path "moved")) (delfile (path "moved")))
               'null))
(print (list (nlsetq (load (path "moved"))) (car (errorn))))
(exit)
