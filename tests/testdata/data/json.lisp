; Prints a form's value, or its error.
(defmacro try (form) `(let ((v (nlsetq ,form))) (print (if v (car v) (list (car (errorn)) (cadr (errorn)))))))
(de again (text) (printout t (json-string (json-parse text)) t))

(again "{\"b\": [1, -2.5, 1.0, 1e3, true, false, null], \"a\": {}, \"\": [], \"Key\": \"é\\u00e9\\ud83d\\ude00\\n\\/\"}")
(again " [9223372036854775807, -9223372036854775808, 123456789012345678901234567890, -0, -0.0, 1e21, 1e-7, 0.1] ")
(again "{\"a\": 1, \"b\": 2, \"a\": 3}")
(again "[{\"a\": 1, \"b\": 2}, {\"a\": 3, \"a\": 4}, {\"b\": 5}, {\"\\u0062\": 6, \"c\": 7}]")
(again "\"\\ud800 \\u0000\"")
(print (json-parse "{\"k\": [true, false, null, \"x\"]}"))

(for text in '("" "[1,]" "[1 2]" "{\"a\" 1}" "{a: 1}" "{\"a\": 1,}" "01" "1." "-" "1e" "1e999" "nul" "\"a" "\"\\x\""
               "\"\t\"" "[\n \"é\", x]" "1 2" "[}")
  do (try (json-parse text)))
(try (json-parse 'a))

(datatype point (x y))
(setq table (hasharray))
(puthash 'total 3 table)
(puthash 7 'seven table)
(printout t (json-string (list nil t :null :false 'gold :gold "a\"b" '(1 (2)) (create point x _ 1 y _ 2) table
                               (array 2 'fixp) (make-array '(2 2) :initial-element 0))) t)
(printout t (json-string (object "a" (vector 1 (vector)) :b (object)) 2) t)

(try (json-string (object "items" (vector 1 (object "f" (closure (lambda () 1)))))))
(try (json-string (list 1 '(2 . 3))))
(try (json-string (* 1e308 10)))
(puthash "total" 4 table)
(try (json-string table))
(puthash '(a) 4 (clrhash table))
(try (json-string table))
