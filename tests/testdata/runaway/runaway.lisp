; fuel: a loop
(PROG () AGAIN (GO AGAIN))
----
; fuel: a loop in a function
(DE SPIN () (while T do NIL))
(SPIN)
----
; fuel: a loop of ERRORSETs
(while T do (NLSETQ (while T do (NLSETQ (ERROR "again")))) (PRINT 'ESCAPED))
----
; fuel: a loop in an error handler
(SETERRORFN 'UNBOUND (LAMBDA (X) (while T do NIL)))
(NLSETQ NOWHERE)
(PRINT 'ESCAPED)
----
; fuel: a handler that mends nothing
(SETERRORFN 'UNBOUND (LAMBDA (X) NIL))
(PRINT NOWHERE)
----
; fuel: a loop in an exit function
(DE LEAVE () (SETEXFN 1 (LAMBDA (X) (while T do NIL))) 1)
(LEAVE)
(PRINT 'ESCAPED)
----
; memory: a macro that expands to itself
(DEFMACRO AGAIN () '(AGAIN))
(AGAIN)
----
; fuel: one continuation, entered for ever
(DE HERE () (SETQ BACK (ENVIRON 2)))
(DE SPIN () (HERE) (ENVEVAL NIL BACK BACK))
(SPIN)
----
; fuel: a generator
(SETQ G (GENERATOR (while T do (PRODUCE 1))))
(while T do (GENERATE G))
----
; fuel: processes that spin
(JOIN (PROCESS '(while T do (YIELD))))
----
; fuel 3000000: products of huge numbers
(SETQ N (EXPT 3 300000))
(while T do (TIMES N N))
----
; fuel 3000000: huge powers
(while T do (NLSETQ (EXPT 7 (EXPT 10 12))) (EXPT 7 300000))
----
; fuel 9000000: printing huge numbers
(SETQ N (EXPT 3 600000))
(while T do (MKSTRING N))
----
; fuel: collections
(while T do (RECLAIM))
----
; memory: recursion
(DE DOWN (N) (ADD1 (DOWN N)))
(NLSETQ (DOWN 0))
(PRINT 'ESCAPED)
----
; memory: recursion through EVAL
(SETQ FORM '(LIST (EVAL FORM)))
(EVAL FORM)
----
; fuel: errors in an error handler
(SETERRORFN 'DIVIDE (LAMBDA (X) (ADD1 (QUOTIENT 1 0))))
(QUOTIENT 1 0)
----
; memory: a list
(SETQ L NIL)
(while T do (NLSETQ (while T do (push L 1))) (PRINT 'ESCAPED))
----
; memory: a doubling list
(SETQ L (LIST 1))
(while T do (SETQ L (APPEND L L)))
----
; memory: a doubling string
(SETQ S "x")
(while T do (SETQ S (CONCAT S S)))
----
; memory: one huge array
(NLSETQ (ARRAY 100000000))
(PRINT 'ESCAPED)
----
; memory: a hash table
(SETQ H (HASHARRAY))
(for I from 1 do (PUTHASH I I H))
----
; memory: big integers
(SETQ N (EXPT 2 800000))
(for I from 1 collect (+ N I))
----
; memory: symbols
(for I from 1 do (SET (PACK* 'S I) I))
----
; memory: definitions
(for I from 1 do (PUTD (PACK* 'F I) (LIST 'LAMBDA '(X) (LIST 'PLUS 'X I))) (APPLY* (PACK* 'F I) 1))
----
; memory: descriptors
(DE HERE () (ENVIRON 1))
(while T collect (HERE))
----
; memory: contexts
(SETQ C (CONTEXT))
(while T collect (SETQ C (NEWCONTEXT C)))
----
; memory: processes
(SETQ NEVER (SEMAPHORE 0))
(while T collect (PROCESS '(OBTAIN NEVER)))
----
; memory: facts
(for I from 1 do (ASSERT (LIST 'NUMBER I)))
----
; memory: the text of a shared tree
(SETQ X (LIST "a long leaf, so that the text grows quickly"))
(RPTQ 60 (SETQ X (LIST X X)))
(MKSTRING X)
----
; output: a flood
(while T do (NLSETQ (PRINT "more")))
----
; output: one huge run of blanks
(SPACES 100000000000)
----
; output: a shared tree
(SETQ X (LIST 1))
(RPTQ 60 (SETQ X (LIST X X)))
(PRINT X)
----
; fuel 1000000: a function that would be costly to compile
(setq names (for i from 1 to 400 collect (gensym)))
(de g (x) (if (< x 0) (g 1) x))
(eval `(de crowded ()
         (let ,(for v in names collect `(,v (g 1)))
           (while t do ,@(for v in names collect `(g ,v))))))
(crowded)
----
; memory: a vector
(SETQ V (VECTOR))
(while T do (VECTOR-PUSH V 1))
----
; memory: an object
(SETQ O (OBJECT))
(for I from 1 do (SETF (REF O (MKSTRING I)) I))
----
; memory: the JSON of a shared tree
(SETQ X (VECTOR "a long leaf, so that the text grows quickly"))
(RPTQ 60 (SETQ X (VECTOR X X)))
(JSON-STRING X)
----
; memory: parsing JSON that is small for what it holds
(SETQ S "{},")
(RPTQ 20 (SETQ S (CONCAT S S)))
(JSON-PARSE (CONCAT "[" S "{}]"))
(PRINT 'ESCAPED)
----
; memory: replacing each letter by the whole
(SETQ S "a")
(RPTQ 14 (SETQ S (CONCAT S S)))
(STRING-REPLACE S "a" S)
----
; memory: the rows of a query
(FOR I FROM 1 TO 100 DO (ASSERT (LIST 'N I)))
(NLSETQ (QUERY (?A ?B ?C ?D ?E) (N ?A) (N ?B) (N ?C) (N ?D) (N ?E)))
(PRINT 'ESCAPED)
----
; memory: the groups of a query
(FOR I FROM 1 TO 100 DO (ASSERT (LIST 'N I)))
(NLSETQ (QUERY (?A ?B ?C ?D ?E (COUNT)) (N ?A) (N ?B) (N ?C) (N ?D) (N ?E)))
(PRINT 'ESCAPED)
----
; fuel: a query that finds nothing
(FOR I FROM 1 TO 100 DO (ASSERT (LIST 'N I)))
(NLSETQ (QUERY (?A) (N ?A) (N ?B) (N ?C) (N ?D) (N ?E) (N ?F) (TEST (< (+ ?A ?B ?C ?D ?E ?F) 0))))
(PRINT 'ESCAPED)
