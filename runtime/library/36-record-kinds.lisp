; The kinds of record whose fields are reached by forms, not by a place in a pattern.
; Each function here lists a kind's paths; see 35-records.lisp.

; The forms see the instance as DATUM, and SET sees what is to be stored as NEWVALUE.
(DE %FORMS-PATH (FIELD GET SET)
  (LIST FIELD '%FORMS GET SET))

(DEFMACRO %ACCESSOR (GET SET DATUM)
  `(LET ((DATUM ,DATUM)) ,(CADR GET)))

(DE %STORE-BY-ACCESSOR (PARTS VALUE)
  (LET ((SET (CADR (CADR PARTS))))
    (IF SET
        `(LET ((DATUM ,(CADDR PARTS)) (NEWVALUE ,VALUE)) ,SET NEWVALUE)
        (%CODE `(%ERROR 'SYNTAX "this field cannot be replaced" ,(CAR PARTS))))))

; An accessor is a form, a function's name, or a property list of those.
(DE %ACCESSOR-FORM (ACCESSOR ARGUMENTS)
  (COND ((NULL ACCESSOR) NIL)
        ((EQ ACCESSOR 'DATUM) ACCESSOR)
        ((OR (LITATOM ACCESSOR) (%HEADED ACCESSOR 'LAMBDA)) (CONS ACCESSOR ARGUMENTS))
        ((AND (LISTP ACCESSOR) (MEMB (CAR ACCESSOR) '(STANDARD FAST UNDOABLE)))
         (%ACCESSOR-FORM (OR (LISTGET ACCESSOR 'STANDARD) (CADR ACCESSOR)) ARGUMENTS))
        (T ACCESSOR)))

(DE %ACCESSFNS-PATHS (FIELDS)
  (FOR FIELD IN (IF (AND FIELDS (LITATOM (CAR FIELDS))) (LIST FIELDS) FIELDS)
    COLLECT (LET ((PARTS (%WITHOUT-COMMENTS FIELD)))
              (%FORMS-PATH (CAR PARTS) (%ACCESSOR-FORM (CADR PARTS) '(DATUM)) (%ACCESSOR-FORM (CADDR PARTS) '(DATUM NEWVALUE))))))

; A number among the fields leaves that many elements without names.
(DE %ARRAY-PATHS (FIELDS)
  (FOR FIELD IN FIELDS BIND (I _ 0)
    EACHTIME (ADD I (OR (FIXP FIELD) 1))
    WHEN (%VARIABLEP FIELD)
    COLLECT (%FORMS-PATH FIELD (%CODE `(ELT DATUM ,I)) (%CODE `(SETA DATUM ,I NEWVALUE)))))

(DE %HASHLINK-PATHS (FIELDS)
  (LET* ((SPECIFICATION (MKLIST FIELDS))
         (VARIABLE (CADR SPECIFICATION))
         (TABLE (IF (%VARIABLEP VARIABLE) VARIABLE (KWOTE (HASHARRAY)))))
    (AND (%VARIABLEP VARIABLE) (NOT (HARRAYP (GETTOPVAL VARIABLE))) (SETTOPVAL VARIABLE (HASHARRAY)))
    (LIST (%FORMS-PATH (CAR SPECIFICATION) (%CODE `(GETHASH DATUM ,TABLE)) (%CODE `(PUTHASH DATUM NEWVALUE ,TABLE))))))

(DE %KEYED-PATH (KIND FIELD)
  (SELECTQ KIND
    (PROPRECORD (%FORMS-PATH FIELD (%CODE `(LISTGET DATUM ',FIELD)) (%CODE `(LISTPUT DATUM ',FIELD NEWVALUE))))
    (ASSOCRECORD (%FORMS-PATH FIELD (%CODE `(CDR (ASSOC ',FIELD DATUM))) (%CODE `(PUTASSOC ',FIELD NEWVALUE DATUM))))
    (ATOMRECORD (%FORMS-PATH FIELD (%CODE `(GETPROP DATUM ',FIELD)) (%CODE `(PUTPROP DATUM ',FIELD NEWVALUE))))
    (LET ((REFUSAL (%CODE `(%ERROR 'NOT-RECORD "a BLOCKRECORD reads raw memory, which no program here can; its field" ',FIELD))))
      (%FORMS-PATH FIELD REFUSAL REFUSAL))))

(DE %OTHER-PATHS (KIND FIELDS)
  (SELECTQ KIND
    (ACCESSFNS (%ACCESSFNS-PATHS FIELDS))
    (ARRAYRECORD (%ARRAY-PATHS FIELDS))
    (HASHLINK (%HASHLINK-PATHS FIELDS))
    (FOR FIELD IN FIELDS COLLECT (%KEYED-PATH KIND (CAR (MKLIST FIELD))))))

; Returns the form for an instance with no fields set, or NIL if the kind makes none.
(DE %EMPTY-INSTANCE (KIND FIELDS)
  (SELECTQ KIND
    (PROPRECORD (%CODE `(LIST ',(CAR FIELDS) NIL)))
    (ASSOCRECORD (%CODE `(LIST (LIST ',(CAR FIELDS)))))
    (ARRAYRECORD (%CODE `(ARRAY ,(FOR FIELD IN FIELDS SUM (OR (FIXP FIELD) 1)))))
    (ATOMRECORD (%CODE `(GENSYM)))
    NIL))

;;; Section: Places and records

; (PROPRECORD name (field…) option…)
; Is RECORD, for a property list with each FIELD as a key.
; Raises SYNTAX.
(DM PROPRECORD (FORM) (%DECLARE-RECORD 'PROPRECORD (CDR FORM)))

; (ASSOCRECORD name (field…) option…)
; Is RECORD, for a list of pairs with each FIELD as a key.
; Raises SYNTAX.
(DM ASSOCRECORD (FORM) (%DECLARE-RECORD 'ASSOCRECORD (CDR FORM)))

; (ARRAYRECORD name (field…) option…)
; Is RECORD, for the elements of an array.
; Raises SYNTAX.
(DM ARRAYRECORD (FORM) (%DECLARE-RECORD 'ARRAYRECORD (CDR FORM)))

; (ATOMRECORD name (field…) option…)
; Is RECORD, for the properties of a symbol.
; Raises SYNTAX.
(DM ATOMRECORD (FORM) (%DECLARE-RECORD 'ATOMRECORD (CDR FORM)))

; (HASHLINK name (field variable) option…)
; Gives any value one FIELD, which is kept in a hash array. That is the value of VARIABLE, if one is named.
; Raises SYNTAX.
(DM HASHLINK (FORM) (%DECLARE-RECORD 'HASHLINK (CDR FORM)))

; (ACCESSFNS name ((field get set)…) option…)
; Declares fields that are computed. GET is a form that sees DATUM, and SET one that also sees
; NEWVALUE; or each is the name of a function of those.
; Raises SYNTAX.
(DM ACCESSFNS (FORM) (%DECLARE-RECORD 'ACCESSFNS (CDR FORM)))

; (BLOCKRECORD name ((field type)…) option…)
; Declares the fields of raw memory, so that a file which has them loads. To use one is an error.
; Raises SYNTAX.
(DM BLOCKRECORD (FORM) (%DECLARE-RECORD 'BLOCKRECORD (CDR FORM)))

; (WITH record x form…)
; Evaluates each FORM with the fields of X as variables, and returns the last value.
; Raises SYNTAX.
(DEFMACRO WITH (NAME DATUM . BODY)
  (LET ((RECORD (%RECORD NAME))
        (VARIABLE (PACK* '$$WITH- NAME)))
    `(LET ((,VARIABLE ,DATUM))
       ,@(%WALK-EACH BODY (FOR PATH IN (%RECORD-PATHS RECORD) COLLECT (CONS (CAR PATH) (%ACCESS RECORD (CAR PATH) VARIABLE)))))))

(%ALSO-IN-LOWER-CASE '(WITH))

; Lists the fields of the record NAME.
; Raises SYNTAX.
(DE RECORDFIELDNAMES (NAME)
  (FOR PATH IN (%RECORD-PATHS (%RECORD NAME)) COLLECT (CAR PATH)))
