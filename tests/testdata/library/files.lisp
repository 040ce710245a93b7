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

(print (mapcar (list (renamefile (path "code") (path "moved")) (infilep (path "code")) (infilep (path "moved"))
                     (delfile (path "moved")) (delfile (path "moved")))
               'null))
(print (list (nlsetq (load (path "moved"))) (car (errorn))))
(exit)
