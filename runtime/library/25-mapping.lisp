; Functions that apply another to a list. The list comes first, and STEP, if
; given, takes the place of CDR.

(DEFMACRO %NEXT (TAIL)
  `(IF STEP (APPLY* STEP ,TAIL) (CDR ,TAIL)))

; Catches (MAPCAR fn list), as other Lisps have it, which would quietly do nothing.
(DE %MAPPED (LIST FN)
  (IF (OR (AND LIST (NLISTP LIST) (OR (NULL FN) (LISTP FN)) (NOT (%FUNCTION-LISTP FN)))
          (AND (LISTP FN) (%FUNCTION-LISTP LIST) (NOT (%FUNCTION-LISTP FN))))
      (%ERROR 'NOT-LIST "the list comes first and the function second; not a list of items" LIST)
      LIST))

(DEFMACRO %ITEMS ()
  '(IF (AND FN (NLISTP FN)) LIST (%MAPPED LIST FN)))

(DE %FUNCTION-LISTP (X)
  (AND (LISTP X) (MEMB (CAR X) '(LAMBDA NLAMBDA FUNARG))))

(DE MAP (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) DO (APPLY* FN TAIL)))

(DE MAPC (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) DO (APPLY* FN (CAR TAIL))))

(DE MAPCAR (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) COLLECT (APPLY* FN (CAR TAIL))))

(DE MAPLIST (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) COLLECT (APPLY* FN TAIL)))

(DE MAPCON (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) JOIN (APPLY* FN TAIL)))

(DE MAPCONC (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) JOIN (APPLY* FN (CAR TAIL))))

(DE MAP2C (XS YS FN STEP)
  (FOR X ON XS BY (%NEXT X) AS Y ON YS BY (%NEXT Y) DO (APPLY* FN (CAR X) (CAR Y))))

(DE MAP2CAR (XS YS FN STEP)
  (FOR X ON XS BY (%NEXT X) AS Y ON YS BY (%NEXT Y) COLLECT (APPLY* FN (CAR X) (CAR Y))))

(DE SUBSET (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) WHEN (APPLY* FN (CAR TAIL)) COLLECT (CAR TAIL)))

(DE SOME (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) THEREIS (APPLY* FN (CAR TAIL))))

(DE EVERY (LIST FN STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) ALWAYS (APPLY* FN (CAR TAIL))))

(DE NOTANY (LIST FN STEP)
  (NOT (SOME LIST FN STEP)))

(DE NOTEVERY (LIST FN STEP)
  (NOT (EVERY LIST FN STEP)))

; FN gets each value and its key, oldest first.
(DE MAPHASH (TABLE FN)
  (FOR ENTRY IN (HASHENTRIES TABLE) DO (APPLY* FN (CDR ENTRY) (CAR ENTRY)))
  TABLE)

; Joins two sorted lists, reusing their pairs. Unless FN puts an element of YS
; before one of XS, the one of XS goes first.
(DE MERGE (XS YS FN)
  (LET* ((HEAD (LIST NIL)) (LAST HEAD))
    (WHILE (AND XS YS)
      DO (IF (COND ((NULL FN) (NOT (ALPHORDER (CAR XS) (CAR YS))))
                   ((EQ FN T) (NOT (ALPHORDER (CAAR XS) (CAAR YS))))
                   (T (APPLY* FN (CAR YS) (CAR XS))))
           THEN (RPLACD LAST YS) (SETQ LAST YS) (SETQ YS (CDR YS))
           ELSE (RPLACD LAST XS) (SETQ LAST XS) (SETQ XS (CDR XS))))
    (RPLACD LAST (OR XS YS))
    (CDR HEAD)))

; Returns a new list of the first N elements, sorted.
(DE %SORTED (LIST N FN)
  (IF (EQ N 1)
      (LIST (CAR LIST))
      (LET ((HALF (QUOTIENT N 2)))
        (MERGE (%SORTED LIST HALF FN) (%SORTED (NTH LIST (ADD1 HALF)) (- N HALF) FN) FN))))

; The list changes only when the sorting is done, so an error in FN loses nothing.
(DE SORT (LIST FN)
  (WHEN (CDR LIST)
    (FOR X IN (%SORTED LIST (LENGTH LIST) FN) AS TAIL ON LIST DO (RPLACA TAIL X)))
  LIST)

(%MAPPING 'MAP 'MAPC 'MAPCAR 'MAPLIST 'MAPCON 'MAPCONC 'MAP2C 'MAP2CAR
          'SUBSET 'SOME 'EVERY 'NOTANY 'NOTEVERY 'MAPHASH 'SORT '%SORTED 'MERGE)
