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
  '(%ELEMENTS (IF (AND FN (NLISTP FN)) LIST (%MAPPED LIST FN))))

; SOME and EVERY also pass the tail, but not to the library's OWN functions, which would take it for an option.
(DEFMACRO %TEST-ITEM ()
  '(IF OWN (APPLY* FN (CAR TAIL)) (APPLY* FN (CAR TAIL) TAIL)))

(DE %FUNCTION-LISTP (X)
  (AND (LISTP X) (MEMB (CAR X) '(LAMBDA NLAMBDA FUNARG))))

;;; Section: Mapping

; Calls FN with each tail of LIST, and returns NIL. Here and below STEP, if given, is a function
; to use in place of CDR.
; Raises NOT-LIST.
(DE MAP (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) DO (APPLY* FN TAIL)))

; Calls FN with each item of LIST, and returns NIL.
; Raises NOT-LIST.
(DE MAPC (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) DO (APPLY* FN (CAR TAIL))))

; Lists the values of FN for each item of LIST.
; Raises NOT-LIST.
(DE MAPCAR (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) COLLECT (APPLY* FN (CAR TAIL))))

; Lists the values of FN for each tail of LIST.
; Raises NOT-LIST.
(DE MAPLIST (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) COLLECT (APPLY* FN TAIL)))

; Joins, by NCONC, the values of FN for each tail of LIST.
; Raises NOT-LIST.
(DE MAPCON (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) JOIN (APPLY* FN TAIL)))

; Joins, by NCONC, the values of FN for each item of LIST.
; Raises NOT-LIST.
(DE MAPCONC (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) JOIN (APPLY* FN (CAR TAIL))))

; Calls FN with an item of each of two lists, until either ends, and returns NIL.
(DE MAP2C (XS YS FN &OPTIONAL STEP)
  (FOR X ON (%ELEMENTS XS) BY (%NEXT X) AS Y ON (%ELEMENTS YS) BY (%NEXT Y) DO (APPLY* FN (CAR X) (CAR Y))))

; Lists the values of FN for an item of each of two lists, until either ends.
(DE MAP2CAR (XS YS FN &OPTIONAL STEP)
  (FOR X ON (%ELEMENTS XS) BY (%NEXT X) AS Y ON (%ELEMENTS YS) BY (%NEXT Y) COLLECT (APPLY* FN (CAR X) (CAR Y))))

; Lists the items of LIST for which FN is true.
; Raises NOT-LIST.
(DE SUBSET (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) WHEN (APPLY* FN (CAR TAIL)) COLLECT (CAR TAIL)))

; Returns the tail of LIST that starts with the first item for which FN is true, or NIL.
; In SOME, EVERY and their negations, a function of yours also gets that tail, as a second argument.
; Raises NOT-LIST.
(DE SOME (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) BIND (OWN _ (%LIBRARYP FN)) THEREIS (%TEST-ITEM)))

; Is true if FN is true of every item of LIST.
; Raises NOT-LIST.
(DE EVERY (LIST FN &OPTIONAL STEP)
  (FOR TAIL ON (%ITEMS) BY (%NEXT TAIL) BIND (OWN _ (%LIBRARYP FN)) ALWAYS (%TEST-ITEM)))

; Is true if FN is true of no item of LIST.
; Raises NOT-LIST.
(DE NOTANY (LIST FN &OPTIONAL STEP)
  (NOT (SOME LIST FN STEP)))

; Is true if FN is NIL for some item of LIST.
; Raises NOT-LIST.
(DE NOTEVERY (LIST FN &OPTIONAL STEP)
  (NOT (EVERY LIST FN STEP)))

; Calls FN with each value in the hash array TABLE and its key, oldest first, and returns TABLE.
; Raises NOT-TABLE.
(DE MAPHASH (TABLE FN)
  (FOR ENTRY IN (HASHENTRIES TABLE) DO (APPLY* FN (CDR ENTRY) (CAR ENTRY)))
  TABLE)

; Returns two sorted lists joined in order, reusing their pairs. FN is as for SORT. Unless it puts
; an item of YS before one of XS, the one of XS goes first.
(DE MERGE (XS YS &OPTIONAL FN)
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

; Sorts a list or a vector in place, and returns it. FN is true of two items if the first goes
; before the second; NIL means ALPHORDER, and T that of their CARs. It is stable if FN is strict,
; and an error in FN changes nothing.
(DE SORT (LIST &OPTIONAL FN)
  (COND ((VECTORP LIST)
         (FOR X IN (SORT (%ELEMENTS LIST) FN) AS I FROM 1 DO (SETA LIST I X)))
        ((CDR LIST)
         (FOR X IN (%SORTED LIST (LENGTH LIST) FN) AS TAIL ON LIST DO (RPLACA TAIL X))))
  LIST)

(%MAPPING 'MAP 'MAPC 'MAPCAR 'MAPLIST 'MAPCON 'MAPCONC 'MAP2C 'MAP2CAR
          'SUBSET 'SOME 'EVERY 'NOTANY 'NOTEVERY 'MAPHASH 'SORT '%SORTED 'MERGE)
