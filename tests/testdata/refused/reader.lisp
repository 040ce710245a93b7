(de one (x)            ; ERROR "this bracket is never closed"
  (cond ((null x) 1)
(de two (x) x))        ; ERROR "this bracket closes nothing"
(de three (x           ; ERROR "this bracket is never closed"
----
(print '|name)         ; ERROR "is never closed"
----
(list 1, 2)            ; ERROR "a comma belongs inside a backquote"
(list 1 ')             ; ERROR "a form must follow a quote"
'(a . b c)             ; ERROR "exactly one form"
'#1=(a . #1#)          ; ERROR "a label belongs in data for READ"
(print 1e999)          ; ERROR "too large for a floating-point number"
----
(print “hello”)        ; ERROR "a curly quote"
(print ‘a)             ; ERROR "a curly quote"
(print 1)              ; ERROR "a no-break space"
(print "“in a string”") ; and ‘in a comment’ they are text
----
(define (square x)     ; ERROR "this looks like Scheme"
  (* x x))
(display (square #\a, 2))
----
#lang racket           ; ERROR "this looks like Scheme"
----
(defun f (l)
  (mapcar #'1+ l))     ; ERROR "this looks like Common Lisp"
----
#| a comment |#        ; ERROR "this looks like Common Lisp"
----
(defparameter *n* 1)   ; ERROR "this looks like Common Lisp"
----
(defmacro define (name value) `(setq ,name ,value))
(define x 1)
'(defvar y)
)                      ; ERROR "this bracket closes nothing"
