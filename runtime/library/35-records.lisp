; Records: names for the parts of a list (RECORD, TYPERECORD), or new types
; (DATATYPE). A declaration takes effect as it is expanded, so the forms after
; it can use it even in the same function.
;
; %RECORDS lists the declarations, each (name kind shape defaults test . paths).
; A list's shape is its pattern, and a field's path the CARs and CDRs that lead
; to it. A DATATYPE's shape is the type that its instances hold, and a path an index.

(SETQ %RECORDS NIL)

(%DECLARE-WORDS '(OF WITH USING TYPE?))

(DE %RECORD-KIND (RECORD) (CADR RECORD))
(DE %RECORD-SHAPE (RECORD) (CADDR RECORD))
(DE %RECORD-DEFAULTS (RECORD) (CADDDR RECORD))
(DE %RECORD-TEST (RECORD) (CAR (CDDDDR RECORD)))
(DE %RECORD-PATHS (RECORD) (CDR (CDDDDR RECORD)))

(DE %RECORD (NAME)
  (OR (ASSOC NAME %RECORDS) (%ERROR 'SYNTAX "no record has this name" NAME)))

; (A _ 1 B _ 2) => ((A 1) (B 2))
(DE %ASSIGNMENTS (ITEMS PATHS)
  (COND ((NULL ITEMS) NIL)
        ((AND (LISTP (CAR ITEMS)) (OR (EQ (CAAR ITEMS) '*) (%WORD (CAAR ITEMS)))) (%ASSIGNMENTS (CDR ITEMS) PATHS))
        ((AND (%ARROWP (CADR ITEMS)) (CDDR ITEMS))
         (OR (ASSOC (CAR ITEMS) PATHS) (%ERROR 'SYNTAX "the record has no such field" (CAR ITEMS)))
         (CONS (LIST (CAR ITEMS) (CADDR ITEMS)) (%ASSIGNMENTS (CDDDR ITEMS) PATHS)))
        ((EQ (%WORD (CAR ITEMS)) 'USING) (CONS (LIST T (CADR ITEMS)) (%ASSIGNMENTS (CDDR ITEMS) PATHS)))
        (T (%ERROR 'SYNTAX "a field's value is written field _ value, with blanks" ITEMS))))

(DE %DECLARE-RECORD (NAME KIND SHAPE PATHS OPTIONS DEFAULTS)
  (OR (%VARIABLEP NAME) (%ERROR 'SYNTAX "a record's name must be a symbol" NAME))
  (SETQ %RECORDS
        (CONS `(,NAME ,KIND ,SHAPE ,(APPEND (%ASSIGNMENTS OPTIONS PATHS) DEFAULTS)
                ,(FIND X IN OPTIONS SUCHTHAT (AND (LISTP X) (EQ (%WORD (CAR X)) 'TYPE?)))
                ,@PATHS)
              (FOR RECORD IN %RECORDS UNLESS (EQ (CAR RECORD) NAME) COLLECT RECORD)))
  (KWOTE NAME))

(DE %PATTERN-PATHS (PATTERN PATH)
  (COND ((NULL PATTERN) NIL)
        ((LITATOM PATTERN) (LIST (CONS PATTERN PATH)))
        ((NLISTP PATTERN) (%ERROR 'SYNTAX "a field's name must be a symbol" PATTERN))
        (T (NCONC (%PATTERN-PATHS (CAR PATTERN) (CONS 'CAR PATH))
                  (%PATTERN-PATHS (CDR PATTERN) (CONS 'CDR PATH))))))

;;; Section: Places and records

; (RECORD name pattern field _ default…)
; Names the parts of a list, by a PATTERN such as `(a b . c)`, and returns NAME. `(TYPE? form)`
; among the defaults is a test of DATUM.
; Raises SYNTAX.
(DEFMACRO RECORD (NAME PATTERN . OPTIONS)
  (%DECLARE-RECORD NAME 'RECORD PATTERN (%PATTERN-PATHS PATTERN NIL) OPTIONS NIL))

; (TYPERECORD name pattern field _ default…)
; Is RECORD, for lists whose first item is NAME.
; Raises SYNTAX.
(DEFMACRO TYPERECORD (NAME PATTERN . OPTIONS)
  (%DECLARE-RECORD NAME 'TYPERECORD PATTERN (%PATTERN-PATHS PATTERN '(CDR)) OPTIONS NIL))

(DE %FIELD-DEFAULT (FIELD)
  (SELECTQ (AND (LISTP FIELD) (CADR FIELD))
    ((NIL POINTER XPOINTER FULLPOINTER FULLXPOINTER FLAG) NIL)
    ((FLOATP FLOATING) 0.0)
    0))

; (DATATYPE name (field (field type)…) field _ default…)
; Declares a new type, and returns NAME. A field starts as NIL, or as zero if its TYPE is a
; number's; the type is not enforced.
; Declaring it again with the same fields keeps its instances good.
; Raises SYNTAX.
(DEFMACRO DATATYPE (NAME SPECIFICATIONS . OPTIONS)
  (LET* ((FIELDS (%WITHOUT-COMMENTS SPECIFICATIONS))
         (TYPE (CONS NAME (FOR FIELD IN FIELDS COLLECT (CAR (MKLIST FIELD)))))
         (OLD (%RECORD-SHAPE (ASSOC NAME %RECORDS))))
    (%DECLARE-RECORD NAME 'DATATYPE (IF (EQUAL OLD TYPE) OLD TYPE)
                     (FOR FIELD IN (CDR TYPE) AS I FROM 1 COLLECT (CONS FIELD I))
                     OPTIONS
                     (FOR FIELD IN FIELDS COLLECT (LIST (CAR (MKLIST FIELD)) (%FIELD-DEFAULT FIELD))))))

(DE %ACCESS (RECORD FIELD DATUM)
  (LET ((PATH (CDR (ASSOC FIELD (%RECORD-PATHS RECORD)))))
    (IF (NUMBERP PATH)
        (%CODE `(%FETCH ,DATUM ',(%RECORD-SHAPE RECORD) ,PATH))
        (FOR STEP IN (REVERSE PATH) DO (SETQ DATUM (LIST '%LIBRARY STEP DATUM)) FINALLY (RETURN DATUM)))))

; FIELD is a name, or (record name), or (record name name …) for a part of a part.
(DE %FETCH-FORM (FIELD DATUM)
  (IF (NLISTP FIELD)
    THEN (%ACCESS (%RECORD-WITH FIELD) FIELD DATUM)
  ELSEIF (ASSOC (CADR FIELD) (%RECORD-PATHS (%RECORD (CAR FIELD))))
    THEN (FOR INNER IN (CDDR FIELD) FIRST (SETQ DATUM (%ACCESS (%RECORD (CAR FIELD)) (CADR FIELD) DATUM))
           DO (SETQ DATUM (%FETCH-FORM INNER DATUM)) FINALLY (RETURN DATUM))
    ELSE (%ERROR 'SYNTAX "the record has no such field" FIELD)))

(DE %RECORD-WITH (FIELD)
  (LET ((RECORDS (FOR RECORD IN %RECORDS WHEN (ASSOC FIELD (%RECORD-PATHS RECORD)) COLLECT RECORD)))
    (COND ((NULL RECORDS) (%ERROR 'SYNTAX "no record has this field" FIELD))
          ((FOR OTHER IN (CDR RECORDS) ALWAYS (EQUAL (%ACCESS OTHER FIELD) (%ACCESS (CAR RECORDS) FIELD)))
           (CAR RECORDS))
          (T (%ERROR 'SYNTAX (CONCAT "several records have this field, so write " (LIST (CAAR RECORDS) FIELD))
                     FIELD)))))

(DE %AFTER-WORD (WORD ITEMS)
  (IF (AND (CDR ITEMS) (EQ (%WORD (CAR ITEMS)) WORD)) (CDR ITEMS) ITEMS))

; (FETCH field OF x)
; Returns a FIELD of X. Write `(record field)` if several records have the field.
; Raises SYNTAX, NOT-RECORD, NOT-LIST.
(DEFMACRO FETCH (FIELD . REST)
  (%FETCH-FORM FIELD (%OPERAND 'OF (%AFTER-WORD 'OF REST))))

; (REPLACE field OF x WITH value)
; Stores VALUE in a FIELD of X, and returns it.
; Raises SYNTAX, NOT-RECORD, NOT-LIST.
(DEFMACRO REPLACE (FIELD . REST)
  (SETQ REST (%AFTER-WORD 'OF REST))
  (%STORE (%PLACE (%FETCH-FORM FIELD (CAR REST))) (%OPERAND 'WITH (%AFTER-WORD 'WITH (CDR REST)))))

(MOVD 'FETCH 'FFETCH)
(MOVD 'REPLACE 'FREPLACE)

; GIVEN holds CREATE's assignments, with the USING form under T.
(DE %INITIAL-VALUE (RECORD FIELD GIVEN)
  (COND ((NULL FIELD) NIL)
        ((ASSOC FIELD GIVEN) (CADR (ASSOC FIELD GIVEN)))
        ((ASSOC T GIVEN) (%ACCESS RECORD FIELD '$$USING))
        (T (CADR (ASSOC FIELD (%RECORD-DEFAULTS RECORD))))))

(DE %BUILD-PATTERN (RECORD PATTERN GIVEN)
  (IF (LISTP PATTERN)
      (%CODE `(CONS ,(%BUILD-PATTERN RECORD (CAR PATTERN) GIVEN) ,(%BUILD-PATTERN RECORD (CDR PATTERN) GIVEN)))
      (%INITIAL-VALUE RECORD PATTERN GIVEN)))

(DE %BUILD-INSTANCE (RECORD TYPE GIVEN)
  (%CODE `(LET (($$INSTANCE (%NEW-RECORD ',TYPE ,(LENGTH (CDR TYPE)))))
            ,@(FOR FIELD IN (CDR TYPE) AS I FROM 1 BIND VALUE
                WHEN (SETQ VALUE (%INITIAL-VALUE RECORD FIELD GIVEN))
                COLLECT (%CODE `(%REPLACE $$INSTANCE ',TYPE ,I ,VALUE)))
            $$INSTANCE)))

; (CREATE name field _ value… USING old)
; Makes an instance of a record. A field that is not given is taken from OLD, or else its default
; is evaluated.
; Raises SYNTAX.
(DEFMACRO CREATE (NAME . ITEMS)
  (LET* ((RECORD (%RECORD NAME))
         (SHAPE (%RECORD-SHAPE RECORD))
         (GIVEN (%ASSIGNMENTS ITEMS (%RECORD-PATHS RECORD)))
         (FORM (SELECTQ (%RECORD-KIND RECORD)
                 (DATATYPE (%BUILD-INSTANCE RECORD SHAPE GIVEN))
                 (TYPERECORD (%CODE `(CONS ',NAME ,(%BUILD-PATTERN RECORD SHAPE GIVEN))))
                 (%BUILD-PATTERN RECORD SHAPE GIVEN))))
    (IF (ASSOC T GIVEN) `(LET (($$USING ,(CADR (ASSOC T GIVEN)))) ,FORM) FORM)))

; Is true if DATUM is an instance of the record NAME.
; Raises SYNTAX.
(DEFMACRO TYPE? (NAME DATUM)
  (LET ((RECORD (%RECORD NAME)))
    (IF (%RECORD-TEST RECORD)
        `(LET ((DATUM ,DATUM)) ,@(CDR (%RECORD-TEST RECORD)))
        (SELECTQ (%RECORD-KIND RECORD)
          (DATATYPE (%CODE `(%RECORDP ,DATUM ',(%RECORD-SHAPE RECORD))))
          (TYPERECORD (%CODE `(EQ (CAR (LISTP ,DATUM)) ',NAME)))
          (%ERROR 'SYNTAX "a RECORD is a plain list; for TYPE? declare a TYPERECORD or a DATATYPE" NAME)))))

(%ALSO-IN-LOWER-CASE '(FETCH FFETCH REPLACE FREPLACE CREATE TYPE?))
