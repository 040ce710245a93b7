; Work on several cores. %SPLIT returns once in the parent, with the values, and
; once in each fork that the host makes, with the index of that fork's item.

;;; Section: Waiting

; Lists the values of FN for each item, each worked out in a fork of the machine. An item that
; FAILs gives NIL. The error of the first item that has one is raised here.
; Raises NOT-LIST GO.
(DE PARALLEL (LIST FN) (%PARALLEL LIST FN NIL))

; Is PARALLEL, but returns the first value, in the order of the items, that is not NIL. The items after it have no effect.
; Raises NOT-LIST GO.
(DE PARALLEL-FIRST (LIST FN) (%PARALLEL LIST FN T))

(DE %PARALLEL (ITEMS FN FIRST)
  (LET* ((ITEMS (MAPCAR ITEMS (FUNCTION (LAMBDA (ITEM) ITEM))))
         (REPLY (AND ITEMS (%SPLIT (LENGTH ITEMS) FIRST))))
    (COND ((FIXP REPLY) (%RUN-ITEM FN (CAR (NTH ITEMS (ADD1 REPLY)))))
          (T (CAR REPLY)))))

; It never returns, and lets no error, FAIL or THROW into the rest of the program, which is the parent's to run.
(DE %RUN-ITEM (FN ITEM)
  (UNWIND-PROTECT
      (PROGN (ERRORSET (LIST '%TRY-ITEM (LIST 'QUOTE FN) (LIST 'QUOTE ITEM)) NIL)
             (%END-ITEM (LIST (CAR (ERRORN)) (CADR (ERRORN))) T))
    (%END-ITEM '(GO "an item may not jump out of PARALLEL") T)))

(DE %TRY-ITEM (FN ITEM)
  (%END-ITEM (AND (SELECT '(T NIL)) (APPLY* FN ITEM)) NIL))
