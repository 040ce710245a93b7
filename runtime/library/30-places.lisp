; PUSH, POP, ADD and their kin, which change a place: a variable, or a form that
; reads part of a structure.

; Expands a place until it is a variable or a call that %STORE knows.
(DE %PLACE (PLACE)
  (COND ((%VARIABLEP PLACE) PLACE)
        ((NLISTP PLACE) (%ERROR 'SYNTAX "not a place that can be changed" PLACE))
        ((EQ (CAR PLACE) '%LIBRARY) (%PLACE (CDR PLACE)))
        ((AND (%STORE PLACE NIL) (OR (NEQ (CAR PLACE) 'REF) (%NEWER 'REF))) PLACE)
        ((%COMPOUNDP (CAR PLACE))
         (LIST (PACK* 'C (NTHCHAR (CAR PLACE) 2) 'R)
               (LIST '%LIBRARY (PACK* 'C (SUBSTRING (CAR PLACE) 3)) (CADR PLACE))))
        (T (LET ((EXPANSION (MACROEXPAND-1 PLACE)))
             (IF (EQ EXPANSION PLACE)
                 (%ERROR 'SYNTAX "not a place that can be changed" PLACE)
                 (%PLACE EXPANSION))))))

(DE %COMPOUNDP (NAME)
  (AND (LITATOM NAME) (<= 4 (NCHARS NAME) 6) (EQUAL (LDIFFERENCE (UNPACK NAME) '(A D)) '(C R))
       (EQ (NTHCHAR NAME 1) 'C) (EQ (NTHCHAR NAME -1) 'R)))

; Returns the form that stores VALUE in a place and yields it.
(DE %STORE (PLACE VALUE)
  (IF (LITATOM PLACE)
      `(SETQ ,PLACE ,VALUE)
      (LET ((PARTS (CDR PLACE)))
        (SELECTQ (CAR PLACE)
          (CAR (%CODE `(CAR (RPLACA ,@PARTS ,VALUE))))
          (CDR (%CODE `(CDR (RPLACD ,@PARTS ,VALUE))))
          ((GETPROP GETP GET) (%CODE `(PUTPROP ,@PARTS ,VALUE)))
          (GETHASH (%CODE `(PUTHASH ,(CAR PARTS) ,VALUE ,(CADR PARTS))))
          (GETTOPVAL (%CODE `(SETTOPVAL ,@PARTS ,VALUE)))
          (LISTGET (%CODE `(LISTPUT ,@PARTS ,VALUE)))
          (ELT (%CODE `(SETA ,@PARTS ,VALUE)))
          ((AREF PAREF LAREF 8AREF 16AREF) (%CODE `(ASET ,VALUE ,@PARTS)))
          (%FETCH (%CODE `(%REPLACE ,@PARTS ,VALUE)))
          (REF (%CODE `(%SET-REF ,@PARTS ,VALUE)))
          (%ACCESSOR (%STORE-BY-ACCESSOR PARTS VALUE))
          (IF (GETPROP (CAR PLACE) '%SETTER)
              (APPLY* (GETPROP (CAR PLACE) '%SETTER) PARTS VALUE)
              (AND (EQ (STRPOS "CL:" (CAR PLACE)) 1) (%STORE-IN-COMMON (CAR PLACE) PARTS VALUE)))))))

; BUILD gets a form that reads the place, and the place to give %STORE. The
; place's own arguments are evaluated once.
(DE %MODIFY (FORM BUILD)
  (LET ((PLACE (%PLACE FORM)))
    (IF (LITATOM PLACE)
        (APPLY* BUILD PLACE PLACE)
        (LET* ((BINDINGS)
               (PARTS (FOR PART IN (CDR PLACE) AS I FROM 1
                        COLLECT (IF (OR (%CONSTANTP PART) (AND (EQ I 1) (EQ (CAR PLACE) 'CL:GETF)))
                                  THEN PART
                                  ELSE (SETQ BINDINGS (NCONC1 BINDINGS (LIST (PACK* '$$PART I) PART)))
                                       (PACK* '$$PART I)))))
          `(LET ,BINDINGS ,(APPLY* BUILD `(%LIBRARY ,(CAR PLACE) ,@PARTS) (CONS (CAR PLACE) PARTS)))))))

;;; Section: Places and records

; Puts ITEMS at the front of the list in PLACE, and returns the new list.
; Raises SYNTAX.
(DEFMACRO PUSH (PLACE . ITEMS)
  (%MODIFY PLACE (LAMBDA (OLD PLACE)
                   (FOR ITEM IN (REVERSE ITEMS) DO (SETQ OLD (%CODE `(CONS ,ITEM ,OLD))))
                   (%STORE PLACE OLD))))

; Pushes ITEM unless it is EQ to one in the list already, and returns the list.
; Raises SYNTAX.
(DEFMACRO PUSHNEW (PLACE ITEM)
  (%MODIFY PLACE (LAMBDA (OLD PLACE)
                   (%CODE `(LET (($$ITEM ,ITEM))
                             (COND ((MEMB $$ITEM ,OLD) ,OLD)
                                   (T ,(%STORE PLACE (%CODE `(CONS $$ITEM ,OLD))))))))))

; Takes the first item off the list in PLACE, and returns it.
; Raises SYNTAX, NOT-LIST.
(DEFMACRO POP (PLACE)
  (%MODIFY PLACE (LAMBDA (OLD PLACE)
                   (%CODE `(LET (($$LIST ,OLD))
                             ,(%STORE PLACE (%CODE `(CDR $$LIST)))
                             (CAR $$LIST))))))

; Adds AMOUNTS to the number in PLACE, and returns the sum.
; Raises SYNTAX, NOT-NUMBER.
(DEFMACRO ADD (PLACE . AMOUNTS)
  (%MODIFY PLACE (LAMBDA (OLD PLACE) (%STORE PLACE (%CODE `(PLUS ,OLD ,@AMOUNTS))))))

; Stores the value of FORM in PLACE, and returns it. In FORM the variable DATUM is the old value.
; Raises SYNTAX.
(DEFMACRO CHANGE (PLACE FORM)
  (%MODIFY PLACE (LAMBDA (OLD PLACE) (%STORE PLACE `(LET ((DATUM ,OLD)) ,FORM)))))

; (SETF place value…)
; Stores each VALUE in its PLACE in turn, and returns the last.
; Raises SYNTAX.
(DEFMACRO SETF (PLACE . REST)
  (OR REST (%ERROR 'SYNTAX "no value follows this place" PLACE))
  (LET ((STORE (%STORE (%PLACE PLACE) (CAR REST))))
    (IF (CDR REST) `(PROGN ,STORE (%LIBRARY SETF ,@(CDR REST))) STORE)))

(%ALSO-IN-LOWER-CASE '(PUSH PUSHNEW POP ADD CHANGE))
