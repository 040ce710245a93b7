;;; The compiler's inline paths for short strings agree with the built-ins, at every length.

(setq letters "abcdefghijklmnopqrstu")
(de called (fn . arguments) (or (nlsetq (apply fn arguments)) (car (errorn))))
(defmacro agree (form)
  `(unless (equal (or (nlsetq ,form) (car (errorn))) (called ',(car form) ,@(cdr form)))
     (print (list ',(car form) ,@(cdr form)))))

(de check (texts positions)
  (for a in texts do
    (agree (nchars a))
    (for b in texts do (agree (concat a b)))
    (for i in positions do
      (agree (nthcharcode a i))
      (for j in positions do (agree (substring a i j))))))

(check (append '("" "é" "aéb" sym 12 nil) (for n in '(1 3 5 7 8 9 16 17 21) collect (substring letters 1 n)))
       '(nil -1 0 1 2 8 9 16 17 18 1.0))

;; What is made next does not spoil a string, nor do the bytes past its end count.
(de pieces (n)
  (for i from 1 to n collect (concat (substring letters i i) (substring letters 1 i))))
(print (pieces 18))
(print (list (equal (substring letters 1 3) "abc") (eq (mkatom (substring letters 2 10)) '|bcdefghij|)))
