; A backtrace runs through both languages.
(de middle (n) (+ 1 (inner n)))
(de start (n) (+ 1 (outer n)))
(print (start 1))
(print (start 0))
