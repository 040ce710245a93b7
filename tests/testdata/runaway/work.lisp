; fuel: a long run of forms
(DE SPIN (A B) (while T do <<600 times: (SETQ A (IQUOTIENT (+ A 1000003) B)) (SETQ B (+ 2 (IMOD A 5)))>>))
(SPIN 7 3)
----
; fuel: calls of a long function
(DE LEAF (X) <<200 times: (SETQ X (SIN X))>>)
(DE SPIN (X) (while T do <<100 times: (LEAF X)>>))
(SPIN 1.0)
----
; fuel 500000: collections of a large heap
(SETQ L (for I to 300000 collect I))
(while T do (RECLAIM))
----
; fuel 9000000: quotients of huge numbers
(SETQ N (LSH 1 1000000) M (SUB1 (LSH 1 500000)))
(while T do (QUOTIENT N M))
----
; fuel 5000000: reading huge numbers
(SETQ S "1234567890")
(RPTQ 14 (SETQ S (CONCAT S S)))
(while T do (MKATOM S))
----
; fuel 200000: huge numbers as reals
(SETQ N (LSH 1 1000000))
(while T do (NLSETQ (FLOAT N)))
----
; fuel: printing tiny reals
(while T do (MKSTRING 1.2345678901234567e-305))
----
; fuel: integers that share a hash
(SETQ H (HASHARRAY))
(for I from (LSH 1 70) do (PUTHASH I T H))
----
; fuel: opening files
(while T do (NLSETQ (OPENFILE "no such file")))
----
; fuel 200000: searching for a variable under many frames
(DE DOWN (N) (if (> N 0) (LIST (DOWN (SUB1 N))) (while T do (BOUNDP 'FAR) (NLSETQ (EVAL 'FAR)))))
(DE TOP (FAR) (DOWN 30000))
(TOP 1)
----
; fuel 300000: redefining a macro that many functions use
(for I to 3000 do (PUTD (PACK* 'F I) (LIST 'LAMBDA NIL I)) (APPLY* (PACK* 'F I)))
(while T do (DEFMACRO M () 1) (EVAL '(M)))
----
; fuel: definitions that are compiled
(for I from 1 do (EVAL `(DE ,(PACK* 'F I) (N) (for K to N sum (* K ,I)))) (APPLY* (PACK* 'F I) 300))
----
; fuel: expanding many atoms
(SETQ FORM (LIST 'AND NIL (CONS 'LIST (for I to 30000 collect I))))
(while T do (EVAL FORM))
----
; fuel 200000: expanding many variables
(SETQ NAMES (for I to 10000 collect (GENSYM)))
(while T do (EVAL `(AND NIL (LET ,NAMES ,@NAMES))))
----
; fuel 200000: expanding many labels
(SETQ NAMES (for I to 10000 collect (GENSYM)))
(while T do (EVAL `(AND NIL (PROG () ,@NAMES (GO ,(CAR NAMES))))))
----
; fuel 200000: searching for a variable after each switch
(SETQ G (GENERATOR (while T do (PRODUCE 1))))
(DE DOWN (N) (if (> N 0) (LIST (DOWN (SUB1 N))) (while T do (GENERATE G) (EVAL 'FAR))))
(DE TOP (FAR) (DOWN 30000))
(TOP 1)
----
; fuel 200000: searching for many variables
(DE DOWN (N) (if (> N 0) (LIST (DOWN (SUB1 N))) (while T do (EVAL `(LET (,(SETQ NAME (GENSYM))) ,NAME)) (BOUNDP NAME))))
(DOWN 30000)
----
; fuel 300000: a loop of returns from deep recursion
(DE DOWN (N) (if (> N 0) (ADD1 (DOWN (SUB1 N))) 0))
(while T do (DOWN 200000))
----
; fuel 3000000: a pattern with many states
(SETQ S "ab")
(RPTQ 11 (SETQ S (CONCAT S S)))
(while T do (REGEX-MATCH "(a|b|ab){0,300}(a?b?){200}c" S))
----
; fuel 1000000: ever new patterns
(for I from 1 do (REGEX-MATCH (CONCAT "(?i)[\\pL-ÿ]{300}" I) "a"))
----
; fuel 300000: searching for a near miss
(SETQ S "a")
(RPTQ 19 (SETQ S (CONCAT S S)))
(SETQ PART (CONCAT (SUBSTRING S 1 200000) "b"))
(while T do (STRPOS PART S) (STRING-SPLIT S PART))
----
; fuel: comparing shared trees
(SETQ X (VECTOR 1) Y (VECTOR 1))
(RPTQ 60 (SETQ X (VECTOR X X) Y (VECTOR Y Y)))
(while T do (EQUAL X Y))
----
; fuel 300000: facts that share all but their ends
(SETQ LONG (for I to 2000 collect I))
(for I from 1 do (ASSERT (APPEND LONG (LIST I))) (ERASE (APPEND LONG (LIST (- I 20)))) (FINDALL (APPEND LONG '(?X))))
----
; fuel 1000000: switching among many contexts
(SETQ L (for I to 5000 collect (NEWCONTEXT)))
(while T do (for C in L do (INCONTEXT C 1)))
----
; fuel 1000000: switching between contexts that are far apart
(SETQ FIRST (NEWCONTEXT) L (for I to 10000 collect (PROGN (SETQ X I) (NEWCONTEXT))))
(while T do (INCONTEXT FIRST 1))
