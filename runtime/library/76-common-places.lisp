; Common Lisp's assignments and structures. A symbol's property %SETTER makes a place of its
; calls: it is a function of the call's operands and a value, and gives the form that stores.

;;; Section: Common Lisp

; (CL:SETF place value…)
; Is SETF, with any number of pairs. Many of the functions below are places too.
; Also CL:SETQ.
; Raises SYNTAX.
(DEFMACRO CL:SETF PAIRS
  (AND PAIRS `(%LIBRARY SETF ,@PAIRS)))

(MOVD 'CL:SETF (PACK* 'CL: 'SETQ))

; (CL:PSETQ variable value…)
; Evaluates every VALUE, then assigns each to its VARIABLE, and returns NIL.
(DEFMACRO CL:PSETQ PAIRS
  (AND PAIRS `(PROGN (SETQ ,(CAR PAIRS) (%LIBRARY PROG1 ,(CADR PAIRS) (CL:PSETQ ,@(CDDR PAIRS)))) NIL)))

; Is PUSH, with the ITEM first.
; Raises SYNTAX.
(DEFMACRO CL:PUSH (ITEM PLACE)
  `(LET (($$PUSHED ,ITEM)) (%LIBRARY PUSH ,PLACE $$PUSHED)))

; Is CL:PUSH, unless CL:MEMBER with OPTIONS finds ITEM there.
; Raises SYNTAX.
(DEFMACRO CL:PUSHNEW (ITEM PLACE . OPTIONS)
  `(LET (($$PUSHED ,ITEM)) ,(%MODIFY PLACE (LAMBDA (OLD PLACE) (%STORE PLACE `(CL:ADJOIN $$PUSHED ,OLD ,@OPTIONS))))))

(MOVD 'POP 'CL:POP)

; Adds AMOUNT, or 1, to the number in PLACE, and returns the sum.
; Raises SYNTAX, NOT-NUMBER.
(DEFMACRO CL:INCF (PLACE &OPTIONAL AMOUNT)
  `(%LIBRARY ADD ,PLACE ,(OR AMOUNT 1)))

; Takes AMOUNT, or 1, from the number in PLACE, and returns the difference.
; Raises SYNTAX, NOT-NUMBER.
(DEFMACRO CL:DECF (PLACE &OPTIONAL AMOUNT)
  `(%LIBRARY ADD ,PLACE (%LIBRARY MINUS ,(OR AMOUNT 1))))

; Gives five values for PLACE: variables for its operands, those operands, a list of a variable
; for the new value, the form that stores that, and the form that reads the place.
; Raises SYNTAX.
(DE CL:GET-SETF-METHOD (PLACE)
  (LET* ((KNOWN (%PLACE PLACE))
         (OPERANDS (CDR (LISTP KNOWN)))
         (VARIABLES (FOR OPERAND IN OPERANDS UNLESS (%CONSTANTP OPERAND) COLLECT (CONS OPERAND (%NEW-SYMBOL "PART"))))
         (READER (IF (LISTP KNOWN) (CONS (CAR KNOWN) (FOR X IN OPERANDS COLLECT (CDR (OR (ASSOC X VARIABLES) (CONS NIL X))))) KNOWN))
         (NEW (%NEW-SYMBOL "NEW")))
    (CL:VALUES (MAPCAR VARIABLES (FUNCTION CDR)) (MAPCAR VARIABLES (FUNCTION CAR)) (LIST NEW) (%STORE READER NEW) READER)))

(DE %DEFINE-SETTER (NAME SETTER)
  (PUTPROP NAME '%SETTER SETTER)
  NAME)

; (CL:DEFSETF name setter)
; (CL:DEFSETF name parameters (variable) form…)
; Makes a place of calls of NAME. The function SETTER gets their arguments and the value; or
; the forms give what stores the value of VARIABLE.
(DEFMACRO CL:DEFSETF (NAME SETTER . REST)
  `(%LIBRARY %DEFINE-SETTER ',NAME
             ',(IF (%VARIABLEP SETTER)
                   (%CODE `(LAMBDA ($$PARTS $$VALUE) (CONS ',SETTER (APPEND $$PARTS (LIST $$VALUE)))))
                   `(LAMBDA ($$PARTS $$VALUE)
                      (%LIBRARY %STORE-ONCE $$PARTS $$VALUE
                                '(LAMBDA ($$PARTS ,(CAAR REST)) (%LIBRARY DESTRUCTURING-BIND ,SETTER $$PARTS ,@(CDR REST))))))))

; BUILD may use each operand and the value any number of times, so it gets variables for them.
(DE %STORE-ONCE (PARTS VALUE BUILD)
  (LET ((VARIABLES (FOR PART IN PARTS COLLECT (IF (OR (%CONSTANTP PART) (%KEYWORDP PART)) PART (%NEW-SYMBOL "PART"))))
        (NEW (%NEW-SYMBOL "NEW")))
    `(LET (,@(FOR PART IN PARTS AS V IN VARIABLES UNLESS (EQ V PART) COLLECT (LIST V PART)) (,NEW ,VALUE))
       ,(APPLY* BUILD VARIABLES NEW))))

(DE %KEYWORDP (X)
  (AND (LITATOM X) (EQ (CHCON1 X) 58) (> (NCHARS X) 1)))

; (CL:DEFINE-MODIFY-MACRO name parameters fn)
; Defines a macro that stores in a place what FN makes of its value and the other operands.
(DEFMACRO CL:DEFINE-MODIFY-MACRO (NAME PARAMETERS FN)
  `(DM ,NAME ($$FORM) (%LIBRARY %MODIFY-WITH ',FN (%LIBRARY CDR $$FORM))))

(DE %MODIFY-WITH (FN OPERANDS)
  (%MODIFY (CAR OPERANDS) (LAMBDA (OLD PLACE) (%STORE PLACE `(,FN ,OLD ,@(CDR OPERANDS))))))

; A structure's name has the property %STRUCTURE: a list of the name of the one that it
; includes, and then its slots, each (name default). Its instances are a DATATYPE's, or lists.

(DE %STRUCTUREP (X NAME)
  (FOR (TYPE _ (TYPENAME X)) BY (CAR (GETPROP TYPE '%STRUCTURE)) WHILE TYPE THEREIS (EQ TYPE NAME)))

(DE %STRUCTURE (X NAME)
  (IF (%STRUCTUREP X NAME) X (%ERROR 'NOT-RECORD (CONCAT "not a structure of type " NAME) X)))

; Lists the names that an option gives: DEFAULT unless it is there, and none for NIL.
(DE %OPTION-NAMES (KEY OPTIONS DEFAULT)
  (OR (FOR OPTION IN OPTIONS WHEN (AND (%HEADED OPTION KEY) (CDR OPTION)) COLLECT (CDR OPTION)) `((,DEFAULT))))

; Lists each slot as a parameter with its default. A constructor's own PARAMETERS may name some.
(DE %CONSTRUCTOR-PARAMETERS (PARAMETERS SLOTS)
  (LET ((NAMED (FOR P IN PARAMETERS COLLECT (CAR (MKLIST P))))
        (OPTIONAL (MEMB '&OPTIONAL PARAMETERS)))
    `(,@(FOR TAIL ON PARAMETERS COLLECT (OR (AND (TAILP TAIL OPTIONAL) (ASSOC (CAR TAIL) SLOTS)) (CAR TAIL)))
      &AUX ,@(FOR SLOT IN SLOTS UNLESS (MEMB (CAR SLOT) NAMED) COLLECT SLOT))))

; (CL:DEFSTRUCT (name option…) (slot default)…)
; Defines a structure, with its constructor, predicate, copier and a place for each SLOT, and returns NAME.
; It heeds the options `:CONC-NAME`, `:CONSTRUCTOR`, `:PREDICATE`, `:COPIER`, `:INCLUDE`, `(:TYPE LIST)` and `:NAMED`.
; Raises SYNTAX.
(DEFMACRO CL:DEFSTRUCT (HEAD . ITEMS)
  (LET* ((NAME (CAR (MKLIST HEAD)))
         (OPTIONS (MAPCAR (CDR (MKLIST HEAD)) (FUNCTION MKLIST)))
         (PARENT (CDR (ASSOC :INCLUDE OPTIONS)))
         (SLOTS (FOR SLOT IN (APPEND (CDR (GETPROP (CAR PARENT) '%STRUCTURE)) ITEMS) UNLESS (STRINGP SLOT)
                  COLLECT (LET ((SLOT (OR (ASSOC (CAR (MKLIST SLOT)) (CDR PARENT)) (MKLIST SLOT)))) (LIST (CAR SLOT) (CADR SLOT)))))
         (TYPE (CADR (ASSOC :TYPE OPTIONS))))
    (OR (MEMB TYPE '(NIL LIST)) (%ERROR 'SYNTAX "a structure's :TYPE can only be LIST" TYPE))
    (OR (NULL PARENT) (GETPROP (CAR PARENT) '%STRUCTURE) (%ERROR 'SYNTAX "no structure has this name" (CAR PARENT)))
    (%REFUSE-TRIAL)
    (PUTPROP NAME '%STRUCTURE (CONS (CAR PARENT) SLOTS))
    `(PROGN ,(AND (NULL TYPE) `(%LIBRARY DATATYPE ,NAME ,(MAPCAR SLOTS (FUNCTION CAR))))
            ,@(%STRUCTURE-FUNCTIONS NAME OPTIONS SLOTS (AND TYPE (IF (ASSOC :NAMED OPTIONS) 1 0)))
            ',NAME)))

; OFFSET is NIL for a DATATYPE, and for a list the number of items before the slots.
(DE %STRUCTURE-FUNCTIONS (NAME OPTIONS SLOTS OFFSET)
  (LET* ((TEXT (CL:SYMBOL-NAME NAME))
         (PREFIX (IF (ASSOC :CONC-NAME OPTIONS) (OR (CADR (ASSOC :CONC-NAME OPTIONS)) "") (CONCAT TEXT "-")))
         (MAKER (IF OFFSET
                    `(%LIBRARY LIST ,@(AND (EQ OFFSET 1) `(',NAME)) ,@(MAPCAR SLOTS (FUNCTION CAR)))
                    `(%LIBRARY CREATE ,NAME ,@(FOR SLOT IN SLOTS JOIN (LIST (CAR SLOT) '_ (CAR SLOT)))))))
    (APPEND
     (FOR C IN (%OPTION-NAMES :CONSTRUCTOR OPTIONS (PACK* 'MAKE- TEXT)) WHEN (CAR C)
       COLLECT `(CL:DEFUN ,(CAR C) ,(IF (CDR C) (%CONSTRUCTOR-PARAMETERS (CADR C) SLOTS) (CONS '&KEY SLOTS)) ,MAKER))
     (FOR P IN (%OPTION-NAMES :PREDICATE OPTIONS (PACK* TEXT '-P)) WHEN (AND (CAR P) (NEQ OFFSET 0))
       COLLECT `(DE ,(CAR P) (X) ,(%CODE `(AND ,(IF OFFSET (%CODE `(%HEADED X ',NAME)) (%CODE `(%STRUCTUREP X ',NAME))) T))))
     (FOR C IN (%OPTION-NAMES :COPIER OPTIONS (PACK* 'COPY- TEXT)) WHEN (CAR C)
       COLLECT `(DE ,(CAR C) (X) ,(IF OFFSET (%CODE `(APPEND X)) `(%LIBRARY CREATE ,NAME USING X))))
     (FOR SLOT IN SLOTS AS I FROM (OR OFFSET 0)
       JOIN (%SLOT-FUNCTIONS (PACK* (CL:STRING PREFIX) (CL:SYMBOL-NAME (CAR SLOT))) NAME (IF OFFSET I (CAR SLOT)))))))

; KEY is the slot's name, or in a list its index.
(DE %SLOT-FUNCTIONS (ACCESSOR NAME KEY)
  (IF (FIXP KEY)
      `((DE ,ACCESSOR (X) (CL:NTH ,KEY X))
        (CL:DEFSETF ,ACCESSOR (X) (V) (%LIBRARY LIST 'CL:SETF (%LIBRARY LIST 'CL:NTH ,KEY X) V)))
      `((DE ,ACCESSOR (X) ,(%CODE `(GET-KEY (%STRUCTURE X ',NAME) ',KEY)))
        (CL:DEFSETF ,ACCESSOR (X) (V) (%LIBRARY %SLOT-STORE X ',NAME ',KEY V)))))

(DE %SLOT-STORE (X NAME KEY VALUE)
  (%CODE `(%SET-REF (%STRUCTURE ,X ',NAME) ',KEY ,VALUE)))

; (CL:DEFTYPE name parameters form…)
; Defines a type for TYPEP, as the one that the last FORM gives.
(DEFMACRO CL:DEFTYPE (NAME PARAMETERS . BODY)
  `(PROGN (%LIBRARY PUTPROP ',NAME '%TYPE (CL:LAMBDA ,PARAMETERS ,@BODY)) ',NAME))

; Is true if X has a TYPE: one of Common Lisp's simple types, a structure, a TYPENAME, or an `AND`, `OR`, `NOT`,
; `MEMBER`, `SATISFIES` or `INTEGER` range.
; Raises BAD-ARGUMENT.
(DE TYPEP (X TYPE)
  (LET ((NAME (CAR (MKLIST TYPE))) (PARTS (CDR (MKLIST TYPE))))
    (AND (SELECTQ (MKATOM (CL:SYMBOL-NAME NAME))
           ((T OTHERWISE) T)
           (NIL NIL)
           (AND (FOR PART IN PARTS ALWAYS (TYPEP X PART)))
           (OR (FOR PART IN PARTS THEREIS (TYPEP X PART)))
           (NOT (NOT (TYPEP X (CAR PARTS))))
           ((MEMBER EQL) (CL:MEMBER X PARTS))
           (SATISFIES (APPLY* (CAR PARTS) X))
           (INTEGER (AND (FIXP X) (<= (OR (FIXP (CAR PARTS)) X) X (OR (FIXP (CADR PARTS)) X))))
           (FIXNUM (SMALLP X))
           (FLOAT (FLOATP X))
           (NUMBER (NUMBERP X))
           (NULL (NULL X))
           (CONS (LISTP X))
           (LIST (CL:LISTP X))
           (ATOM (NLISTP X))
           (SYMBOL (AND (LITATOM X) (NOT (CL:CHARACTERP X))))
           (KEYWORD (%KEYWORDP X))
           (CHARACTER (CL:CHARACTERP X))
           ((STRING SIMPLE-STRING) (STRINGP X))
           ((ARRAY VECTOR SIMPLE-VECTOR) (OR (ARRAYP X) (STRINGP X)))
           (HASH-TABLE (HARRAYP X))
           (FUNCTION (FNTYP X))
           (COND ((GETPROP NAME '%TYPE) (TYPEP X (APPLY (GETPROP NAME '%TYPE) PARTS)))
                 ((OR (ASSOC NAME %RECORDS) (MEMB NAME '(LISTP LITATOM FIXP FLOATP STRINGP ARRAYP HARRAYP STREAM)))
                  (%STRUCTUREP X NAME))
                 (T (%ERROR 'BAD-ARGUMENT "no type has this name" TYPE))))
         T)))
