; Records: names for the parts of a list (RECORD, TYPERECORD), or new types
; (DATATYPE). A declaration takes effect as it is expanded, so the forms after
; it can use it even in the same function.
;
; %RECORDS lists the declarations, each (name kind shape defaults options . paths). A list's
; shape is its pattern, and a DATATYPE's the type that its instances hold. A path is a pair
; of a field and the way to it:
;
;   (CAR CDR …)               the steps into a list, last first
;   an index                  in a DATATYPE's instance
;   (%FORMS get set)          see 36-record-kinds.lisp
;   (%WITHIN field record)    it is in another record: the value of that field, or if NIL the instance itself

(SETQ %RECORDS NIL)
; The same declarations as they were written, for the executive's :save.
(SETQ %RECORD-FORMS NIL)

(%DECLARE-WORDS '(OF WITH USING COPYING REUSING SMASHING TYPE? CREATE INIT))

(SETQ %RECORD-KINDS '(RECORD TYPERECORD DATATYPE PROPRECORD ASSOCRECORD ARRAYRECORD ATOMRECORD HASHLINK ACCESSFNS BLOCKRECORD))

(DE %RECORD-KIND (RECORD) (CADR RECORD))
(DE %RECORD-SHAPE (RECORD) (CADDR RECORD))
(DE %RECORD-DEFAULTS (RECORD) (CADDDR RECORD))
(DE %RECORD-OPTION (RECORD WORD) (FIND X IN (CAR (CDDDDR RECORD)) SUCHTHAT (EQ (%WORD (CAR X)) WORD)))
(DE %RECORD-PATHS (RECORD) (CDR (CDDDDR RECORD)))

(DE %RECORD (NAME)
  (OR (ASSOC NAME %RECORDS) (%ERROR 'SYNTAX "no record has this name" NAME)))

; (A _ 1 B _ 2) => ((A 1) (B 2)). USING and its kin go under T, as (T form word).
(DE %ASSIGNMENTS (ITEMS PATHS)
  (COND ((NULL ITEMS) NIL)
        ((%HEADED (CAR ITEMS) '*) (%ASSIGNMENTS (CDR ITEMS) PATHS))
        ((AND (%ARROWP (CADR ITEMS)) (CDDR ITEMS))
         (OR (ASSOC (CAR ITEMS) PATHS) (EQ (CAR ITEMS) 'DEFAULT) (%ERROR 'SYNTAX "the record has no such field" (CAR ITEMS)))
         (CONS (LIST (CAR ITEMS) (CADDR ITEMS)) (%ASSIGNMENTS (CDDDR ITEMS) PATHS)))
        ((MEMB (%WORD (CAR ITEMS)) '(USING COPYING REUSING SMASHING))
         (CONS (LIST T (CADR ITEMS) (%WORD (CAR ITEMS))) (%ASSIGNMENTS (CDDR ITEMS) PATHS)))
        (T (%ERROR 'SYNTAX "a field's value is written field _ value, with blanks" ITEMS))))

; Lists the options of a declaration, which are the lists that are not defaults.
(DE %OPTIONS (ITEMS)
  (FOR ITEM IN ITEMS AS BEFORE IN (CONS NIL ITEMS) WHEN (AND (LISTP ITEM) (NOT (%ARROWP BEFORE))) COLLECT ITEM))

; Lists the paths that an option adds to PATHS: a declaration within this one, a SUBRECORD or a SYNONYM.
(DE %OPTION-PATHS (OPTION PATHS)
  (LET ((INNER (COND ((MEMB (U-CASE (CAR OPTION)) %RECORD-KINDS)
                      (%MAKE-RECORD (U-CASE (CAR OPTION)) (IF (LISTP (CADR OPTION)) (CONS NIL (CDR OPTION)) (CDR OPTION))))
                     ((EQ (CAR OPTION) 'SUBRECORD) (ASSOC (CADR OPTION) %RECORDS)))))
    (COND (INNER (FOR PATH IN (%RECORD-PATHS INNER) COLLECT (LIST (CAR PATH) '%WITHIN (CAR (ASSOC (CAR INNER) PATHS)) INNER)))
          ((EQ (CAR OPTION) 'SYNONYM)
           (FOR NAME IN (MKLIST (CADDR OPTION)) COLLECT (CONS NAME (CDR (ASSOC (CADR OPTION) PATHS))))))))

; Declaring a DATATYPE again with the same fields keeps its instances good.
(DE %SHAPE (KIND NAME FIELDS)
  (IF (EQ KIND 'DATATYPE)
      (LET ((TYPE (CONS NAME (FOR FIELD IN FIELDS COLLECT (CAR (MKLIST FIELD)))))
            (OLD (%RECORD-SHAPE (ASSOC NAME %RECORDS))))
        (IF (EQUAL OLD TYPE) OLD TYPE))
      FIELDS))

(DE %MAKE-RECORD (KIND OPERANDS)
  (LET* ((NAME (CAR OPERANDS))
         (ITEMS (%WITHOUT-COMMENTS (CDR OPERANDS)))
         (FIELDS (IF (MEMB KIND '(RECORD TYPERECORD)) (%PLAIN-PATTERN (CAR ITEMS)) (%WITHOUT-COMMENTS (MKLIST (CAR ITEMS)))))
         (SHAPE (%SHAPE KIND NAME FIELDS))
         (OPTIONS (%OPTIONS (CDR ITEMS)))
         (PATHS (SELECTQ KIND
                  (RECORD (%PATTERN-PATHS SHAPE NIL))
                  (TYPERECORD (%PATTERN-PATHS SHAPE '(CDR)))
                  (DATATYPE (FOR FIELD IN (CDR SHAPE) AS I FROM 1 COLLECT (CONS FIELD I)))
                  (%OTHER-PATHS KIND FIELDS))))
    (FOR OPTION IN OPTIONS DO (SETQ PATHS (APPEND PATHS (%OPTION-PATHS OPTION PATHS))))
    `(,NAME ,KIND ,SHAPE
      ,(APPEND (%ASSIGNMENTS (FOR ITEM IN (CDR ITEMS) UNLESS (MEMB ITEM OPTIONS) COLLECT ITEM) PATHS)
               (AND (EQ KIND 'DATATYPE)
                    (FOR FIELD IN FIELDS WHEN (%FIELD-DEFAULT FIELD) COLLECT (LIST (CAR FIELD) (%FIELD-DEFAULT FIELD)))))
      ,OPTIONS ,@PATHS)))

(DE %DECLARE-RECORD (KIND OPERANDS)
  (%REFUSE-TRIAL)
  (OR (%VARIABLEP (CAR OPERANDS)) (%ERROR 'SYNTAX "a record's name must be a symbol" (CAR OPERANDS)))
  (LET ((RECORD (%MAKE-RECORD KIND OPERANDS)))
    (SETQ %RECORDS (CONS RECORD (FOR OTHER IN %RECORDS UNLESS (EQ (CAR OTHER) (CAR RECORD)) COLLECT OTHER)))
    (SETQ %RECORD-FORMS (CONS (CONS KIND OPERANDS) (FOR FORM IN %RECORD-FORMS UNLESS (EQ (CADR FORM) (CAR RECORD)) COLLECT FORM)))
    `(PROGN ,@(CDR (%RECORD-OPTION RECORD 'INIT)) ',(CAR RECORD))))

; Leaves out comments, and puts for a number that many fields with no name.
(DE %PLAIN-PATTERN (PATTERN)
  (COND ((NLISTP PATTERN) PATTERN)
        ((%HEADED (CAR PATTERN) '*) (%PLAIN-PATTERN (CDR PATTERN)))
        ((FIXP (CAR PATTERN)) (NCONC (FOR I FROM 1 TO (CAR PATTERN) COLLECT NIL) (%PLAIN-PATTERN (CDR PATTERN))))
        (T (CONS (%PLAIN-PATTERN (CAR PATTERN)) (%PLAIN-PATTERN (CDR PATTERN))))))

(DE %PATTERN-PATHS (PATTERN PATH)
  (COND ((NULL PATTERN) NIL)
        ((LITATOM PATTERN) (LIST (CONS PATTERN PATH)))
        ((NLISTP PATTERN) (%ERROR 'SYNTAX "a field's name must be a symbol" PATTERN))
        (T (NCONC (%PATTERN-PATHS (CAR PATTERN) (CONS 'CAR PATH))
                  (%PATTERN-PATHS (CDR PATTERN) (CONS 'CDR PATH))))))

;;; Section: Places and records

; (RECORD name pattern field _ default…)
; Names the parts of a list, by a PATTERN such as `(a b . c)`, and returns NAME. Among the defaults may be
; options: `(TYPE? form)`, a test of DATUM; `(CREATE form)`, in which the fields stand for their values;
; `(INIT form)`; `(SYNONYM field (name…))`; and `(SUBRECORD field)` or a declaration, which names the parts of a field.
; Raises SYNTAX.
(DM RECORD (FORM) (%DECLARE-RECORD 'RECORD (CDR FORM)))

; (TYPERECORD name pattern field _ default…)
; Is RECORD, for lists whose first item is NAME.
; Raises SYNTAX.
(DM TYPERECORD (FORM) (%DECLARE-RECORD 'TYPERECORD (CDR FORM)))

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
(DM DATATYPE (FORM) (%DECLARE-RECORD 'DATATYPE (CDR FORM)))

(DE %ACCESS (RECORD FIELD DATUM)
  (LET ((PATH (CDR (ASSOC FIELD (%RECORD-PATHS RECORD)))))
    (COND ((NUMBERP PATH) (%CODE `(%FETCH ,DATUM ',(%RECORD-SHAPE RECORD) ,PATH)))
          ((EQ (CAR PATH) '%FORMS) `(%ACCESSOR ',(CADR PATH) ',(CADDR PATH) ,DATUM))
          ((EQ (CAR PATH) '%WITHIN) (%ACCESS (CADDR PATH) FIELD (IF (CADR PATH) (%ACCESS RECORD (CADR PATH) DATUM) DATUM)))
          (T (FOR STEP IN (REVERSE PATH) DO (SETQ DATUM (LIST '%LIBRARY STEP DATUM)) FINALLY (RETURN DATUM))))))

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
  (LET ((DEFAULTS (%RECORD-DEFAULTS RECORD))
        (USING (CADDR (ASSOC T GIVEN)))
        (INNER (%RECORD-WITHIN RECORD FIELD)))
    (COND ((NULL FIELD) NIL)
          ((ASSOC FIELD GIVEN) (CADR (ASSOC FIELD GIVEN)))
          ((AND INNER (OR (FOR PATH IN (%RECORD-PATHS INNER) THEREIS (ASSOC (CAR PATH) GIVEN))
                          (NOT (OR USING (ASSOC FIELD DEFAULTS)))))
           `(LET (($$USING ,(AND USING (%ACCESS RECORD FIELD '$$USING))))
              ,(%BUILD INNER (IF USING GIVEN (APPEND GIVEN DEFAULTS)))))
          ((EQ USING 'COPYING) (LIST '%LIBRARY 'COPYALL (%ACCESS RECORD FIELD '$$USING)))
          (USING (%ACCESS RECORD FIELD '$$USING))
          (T (CADR (OR (ASSOC FIELD DEFAULTS) (ASSOC 'DEFAULT DEFAULTS)))))))

; Returns the declaration that names the parts of FIELD, if it is of a kind that can be made.
(DE %RECORD-WITHIN (RECORD FIELD)
  (FOR PATH IN (%RECORD-PATHS RECORD)
    WHEN (AND (%HEADED (CDR PATH) '%WITHIN) (EQ (CADDR PATH) FIELD)
              (NOT (MEMB (%RECORD-KIND (CADDDR PATH)) '(ACCESSFNS BLOCKRECORD HASHLINK))))
    DO (RETURN (CADDDR PATH))))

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

(DE %MENTIONSP (FORM NAME)
  (OR (EQ FORM NAME) (FOR PART IN (LISTP FORM) THEREIS (%MENTIONSP PART NAME))))

; Lists the forms that store in $$INSTANCE the fields that making it has not set.
(DE %LATER-STORES (RECORD GIVEN CREATOR)
  (FOR PATH IN (%RECORD-PATHS RECORD) BIND VALUE
    WHEN (AND (OR (%HEADED (CDR PATH) '%FORMS) (AND (%HEADED (CDR PATH) '%WITHIN) (NOT (%RECORD-WITHIN RECORD (CADDR PATH)))))
              (NOT (%MENTIONSP CREATOR (CAR PATH)))
              (SETQ VALUE (IF (%EMPTY-INSTANCE (%RECORD-KIND RECORD) NIL)
                              (%INITIAL-VALUE RECORD (CAR PATH) GIVEN)
                              (CADR (OR (ASSOC (CAR PATH) GIVEN) (ASSOC (CAR PATH) (%RECORD-DEFAULTS RECORD)))))))
    COLLECT (%STORE (%PLACE (%ACCESS RECORD (CAR PATH) '$$INSTANCE)) VALUE)))

(DE %BUILD (RECORD GIVEN)
  (LET* ((SHAPE (%RECORD-SHAPE RECORD))
         (CREATOR (CADR (%RECORD-OPTION RECORD 'CREATE)))
         (STORES (%LATER-STORES RECORD GIVEN CREATOR))
         (FORM (SELECTQ (%RECORD-KIND RECORD)
                 (DATATYPE (%BUILD-INSTANCE RECORD SHAPE GIVEN))
                 (TYPERECORD (%CODE `(CONS ',(CAR RECORD) ,(%BUILD-PATTERN RECORD SHAPE GIVEN))))
                 (RECORD (%BUILD-PATTERN RECORD SHAPE GIVEN))
                 (OR (%EMPTY-INSTANCE (%RECORD-KIND RECORD) SHAPE) CREATOR
                     (%ERROR 'SYNTAX "this record has no CREATE option, so it cannot be made" (CAR RECORD))))))
    (WHEN CREATOR
      (SETQ FORM (%WALK CREATOR (CONS (CONS 'DATUM FORM)
                                      (FOR PATH IN (%RECORD-PATHS RECORD) COLLECT (CONS (CAR PATH) (%INITIAL-VALUE RECORD (CAR PATH) GIVEN)))))))
    (IF STORES `(LET (($$INSTANCE ,FORM)) ,@STORES $$INSTANCE) FORM)))

; Copies the fields of a new instance into the one in $$USING.
(DE %SMASH (RECORD FORM)
  `(LET (($$INSTANCE ,FORM))
     ,@(FOR PATH IN (%RECORD-PATHS RECORD) UNLESS (%HEADED (CDR PATH) '%WITHIN)
         COLLECT (%STORE (%PLACE (%ACCESS RECORD (CAR PATH) '$$USING)) (%ACCESS RECORD (CAR PATH) '$$INSTANCE)))
     $$USING))

; (CREATE name field _ value… USING old)
; Makes an instance of a record. A field that is not given is taken from OLD, or else its default is
; evaluated. In place of USING, `COPYING` copies what it takes, and `SMASHING` makes OLD the new instance.
; Raises SYNTAX.
(DEFMACRO CREATE (NAME . ITEMS)
  (LET* ((RECORD (%RECORD NAME))
         (GIVEN (%ASSIGNMENTS ITEMS (%RECORD-PATHS RECORD)))
         (USING (ASSOC T GIVEN))
         (FORM (IF (EQ (CADDR USING) 'SMASHING) (%SMASH RECORD (%BUILD RECORD (REMOVE USING GIVEN))) (%BUILD RECORD GIVEN))))
    (IF USING `(LET (($$USING ,(CADR USING))) ,FORM) FORM)))

; Is true if DATUM is an instance of the record NAME.
; Raises SYNTAX.
(DEFMACRO TYPE? (NAME DATUM)
  (LET ((RECORD (%RECORD NAME)))
    (IF (%RECORD-OPTION RECORD 'TYPE?)
        `(LET ((DATUM ,DATUM)) ,@(FOR FORM IN (CDR (%RECORD-OPTION RECORD 'TYPE?))
                                      COLLECT (IF (%VARIABLEP FORM) (%ACCESSOR-FORM FORM '(DATUM)) FORM)))
        (SELECTQ (%RECORD-KIND RECORD)
          (DATATYPE (%CODE `(%RECORDP ,DATUM ',(%RECORD-SHAPE RECORD))))
          (TYPERECORD (%CODE `(EQ (CAR (LISTP ,DATUM)) ',NAME)))
          (ARRAYRECORD (%CODE `(ARRAYP ,DATUM)))
          (ATOMRECORD (%CODE `(LITATOM ,DATUM)))
          (%ERROR 'SYNTAX "a RECORD is a plain list; for TYPE? declare a TYPERECORD or a DATATYPE" NAME)))))

(%ALSO-IN-LOWER-CASE '(FETCH FFETCH REPLACE FREPLACE CREATE TYPE?))
