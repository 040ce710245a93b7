; The Interlisp manual's less common functions of lists, properties and numbers.

;;; Section: Lists

; Makes a list of ITEMS, with the last of them as its tail.
(DE LIST* (&REST ITEMS)
  (IF (CDR ITEMS) (CONS (CAR ITEMS) (APPLY (FUNCTION LIST*) (CDR ITEMS))) (CAR ITEMS)))

; Is true if X is EQ to Y, or to an item of it.
(DE EQMEMB (X Y)
  (AND (OR (EQ X Y) (MEMB X Y)) T))

; Is true if LIST has N items. It looks at no more than that.
; Raises NOT-NUMBER.
(DE EQLENGTH (LIST N)
  (COND ((< N 1) (AND (ZEROP N) (NLISTP LIST)))
        (T (LET ((TAIL (NTH LIST N))) (AND (LISTP TAIL) (NLISTP (CDR TAIL)))))))

; Returns TAIL if it is LIST or one of its tails, and otherwise NIL.
(DE TAILP (TAIL LIST)
  (FOR REST ON LIST THEREIS (EQ REST TAIL)))

; Returns the tail of LIST that has N more items than TAIL, or NIL if there is none.
; Raises NOT-NUMBER.
(DE NLEFT (LIST N &OPTIONAL TAIL)
  (LET ((SKIPPED (- (LENGTH LIST) (LENGTH TAIL) N)))
    (AND (>= SKIPPED 0) (NTH LIST (ADD1 SKIPPED)))))

; Returns a pair of a list of all but the last N items of LIST, and the tail with those; or NIL if it is too short.
; Raises NOT-NUMBER.
(DE LASTN (LIST N)
  (LET ((TAIL (NLEFT LIST N)))
    (AND TAIL (CONS (LDIFF LIST TAIL) TAIL))))

; Makes FIRST the CAR of PAIR and REST its CDR, and returns the pair.
; Also FRPLNODE.
; Raises NOT-LIST.
(DE RPLNODE (PAIR FIRST REST)
  (RPLACD (RPLACA PAIR FIRST) REST))

; Gives PAIR the CAR and the CDR of OTHER, and returns it.
; Also FRPLNODE2.
; Raises NOT-LIST.
(DE RPLNODE2 (PAIR OTHER)
  (RPLNODE PAIR (CAR OTHER) (CDR OTHER)))

(FOR NAME IN '(RPLNODE RPLNODE2) DO (MOVD NAME (PACK* 'F NAME)))

; Returns the item of LIST that follows KEY, wherever that is, or NIL.
(DE LISTGET1 (LIST KEY)
  (CAR (LISTP (CDR (MEMB KEY LIST)))))

; Makes X the item of LIST that follows KEY, or adds both at the end, and returns the list.
; Raises NOT-LIST.
(DE LISTPUT1 (LIST KEY X)
  (LET ((TAIL (MEMB KEY LIST)))
    (COND ((NULL TAIL) (NCONC LIST (LIST KEY X)))
          (T (IF (CDR TAIL) (RPLACA (CDR TAIL) X) (RPLACD TAIL (LIST X))) LIST))))

; Is SUBST, but puts the items of the list NEWS in place of each item that is EQUAL to OLD.
(DE LSUBST (NEWS OLD TREE)
  (COND ((NLISTP TREE) (IF (AND TREE (EQ TREE OLD)) (COPY NEWS) TREE))
        ((EQUAL (CAR TREE) OLD) (NCONC (COPY NEWS) (LSUBST NEWS OLD (CDR TREE))))
        (T (CONS (LSUBST NEWS OLD (CAR TREE)) (LSUBST NEWS OLD (CDR TREE))))))

; Is SUBLIS, but changes TREE.
(DE DSUBLIS (PAIRS TREE)
  (LET ((NEW (SUBLIS PAIRS TREE)))
    (IF (LISTP TREE) (RPLNODE2 TREE NEW) NEW)))

; Returns a copy of X, with copies of the strings and arrays in it too.
(DE COPYALL (X)
  (COND ((LISTP X) (CONS (COPYALL (CAR X)) (COPYALL (CDR X))))
        ((STRINGP X) (%CHANGEABLE X))
        ((ARRAYP X) (%MAP-ARRAY (FUNCTION COPYALL) X))
        (T (COPY X))))

(DE %MAP-ARRAY (FN OLD)
  (LET ((NEW (ARRAY (ARRAYSIZE OLD) NIL NIL (ARRAYORIG OLD))))
    (FOR I FROM (ARRAYORIG OLD) TO (+ (ARRAYSIZE OLD) (ARRAYORIG OLD) -1) DO (SETA NEW I (APPLY* FN (ELT OLD I))))
    NEW))

; Lists the elements of an array, or the fields of a DATATYPE's instance; NIL for anything else.
(DE %PARTS (X)
  (COND ((ARRAYP X) (FOR I FROM (ARRAYORIG X) AS N FROM 1 TO (ARRAYSIZE X) COLLECT (ELT X I)))
        ((%INSTANCEP X) (FOR FIELD IN (KEYS X) COLLECT (GET-KEY X FIELD)))))

(DE %INSTANCEP (X)
  (AND (NOT (MEMB (TYPENAME X) '(LISTP LITATOM FIXP FLOATP STRINGP ARRAYP HARRAYP VECTOR STREAM OBJECT))) T))

; (INTERLISP:COUNT x)
; Returns the number of pairs in X, at every depth. With more operands it starts a loop.
(DM INTERLISP:COUNT (FORM)
  (IF (CDDR FORM) (%LOOP FORM) (LIST '%LIBRARY '%COUNT-PAIRS (CADR FORM))))

(DE %COUNT-PAIRS (X)
  (FOR ITEM IN (LISTP X) SUM (ADD1 (%COUNT-PAIRS ITEM))))

;;; Section: Mapping

; Prints the items of LIST on FILE, with LEFT before them, RIGHT after, and SEPARATOR or a blank
; between. FN, if given, prints each.
; Raises FILE.
(DE MAPRINT (LIST &OPTIONAL FILE LEFT RIGHT SEPARATOR FN)
  (AND LEFT (PRIN1 LEFT FILE))
  (FOR TAIL ON LIST
    DO (APPLY* (OR FN (FUNCTION PRIN1)) (CAR TAIL) FILE)
       (AND (CDR TAIL) (PRIN1 (OR SEPARATOR " ") FILE)))
  (AND RIGHT (PRIN1 RIGHT FILE))
  NIL)

; Calls FN with each symbol that has a definition or a global value, and returns NIL.
(DE MAPATOMS (FN)
  (MAPC (APROPOS "") FN))

;;; Section: Predicates

; Is EQ, and also true of two integers or two floats that are equal.
(DE EQL (A B)
  (OR (EQ A B) (AND (NUMBERP A) (EQ (TYPENAME A) (TYPENAME B)) (EQP A B))))

; Is EQUAL, and also true of arrays, and of instances of a DATATYPE, whose parts are EQUALALL.
(DE EQUALALL (A B)
  (COND ((EQUAL A B))
        ((NEQ (TYPENAME A) (TYPENAME B)) NIL)
        ((LISTP A) (AND (EQUALALL (CAR A) (CAR B)) (EQUALALL (CDR A) (CDR B))))
        ((OR (ARRAYP A) (%INSTANCEP A)) (EQUALALL (%PARTS A) (%PARTS B)))))

; Is true if NAME is the TYPENAME of X.
(DE TYPENAMEP (X NAME)
  (EQ (TYPENAME X) NAME))

; Returns X if it is a file, and otherwise NIL.
(DE STREAMP (X)
  (AND (TYPENAMEP X 'STREAM) X))

;;; Section: Properties

; Lists the keys of the properties of SYMBOL.
; Raises NOT-SYMBOL.
(DE PROPNAMES (SYMBOL)
  (FOR TAIL ON (GETPROPLIST SYMBOL) BY (CDDR TAIL) COLLECT (CAR TAIL)))

; Gives the symbol in each of the ENTRIES, `(symbol value)`, that value under KEY, and returns NIL.
; Raises NOT-LIST, NOT-SYMBOL.
(DE DEFLIST (ENTRIES KEY)
  (FOR ENTRY IN ENTRIES DO (PUTPROP (CAR ENTRY) KEY (CADR ENTRY))))

; Removes the properties of SYMBOL that have any of KEYS, and returns NIL.
; Raises NOT-SYMBOL.
(DE REMPROPLIST (SYMBOL KEYS)
  (FOR KEY IN KEYS DO (REMPROP SYMBOL KEY)))

; Returns the tail of the property list of X, or of the list X, that starts with one of KEYS; or NIL.
; Raises NOT-SYMBOL.
(DE GETLIS (X KEYS)
  (FOR TAIL ON (OR (LISTP X) (GETPROPLIST X)) BY (CDR (LISTP (CDR TAIL))) THEREIS (MEMB (CAR TAIL) KEYS)))

;;; Section: Numbers

; Is MAX of NUMBERS without their fractions.
; Raises NOT-NUMBER.
(DE IMAX (&REST NUMBERS)
  (FIX (APPLY (FUNCTION MAX) NUMBERS)))

; Is MIN of NUMBERS without their fractions.
; Raises NOT-NUMBER.
(DE IMIN (&REST NUMBERS)
  (FIX (APPLY (FUNCTION MIN) NUMBERS)))

; Is MAX of NUMBERS, as a float.
; Raises NOT-NUMBER.
(DE FMAX (&REST NUMBERS)
  (FLOAT (APPLY (FUNCTION MAX) NUMBERS)))

; Is MIN of NUMBERS, as a float.
; Raises NOT-NUMBER.
(DE FMIN (&REST NUMBERS)
  (FLOAT (APPLY (FUNCTION MIN) NUMBERS)))

; Is ABS of NUMBER without its fraction.
; Raises NOT-NUMBER.
(DE IABS (NUMBER)
  (ABS (FIX NUMBER)))

; Is ABS of NUMBER as a float.
; Raises NOT-NUMBER.
(DE FABS (NUMBER)
  (ABS (FLOAT NUMBER)))

; Is true if A equals B, as floats.
; Raises NOT-NUMBER.
(DE FEQP (A B)
  (= (FLOAT A) (FLOAT B)))

; Is REMAINDER of A and B as floats.
; Raises NOT-NUMBER, DIVIDE.
(DE FREMAINDER (A B)
  (REMAINDER (FLOAT A) (FLOAT B)))

; Returns the angle of the point at X and Y, above -180 and up to 180 degrees, or in RADIANS if that is true.
; Raises NOT-NUMBER.
(DE ARCTAN2 (Y X &OPTIONAL RADIANS)
  (LET ((RIGHT (* (IF (MINUSP Y) -2 2) (ARCTAN 1 RADIANS))))
    (COND ((AND (ZEROP X) (ZEROP Y)) 0.0)
          ((ZEROP X) RIGHT)
          (T (+ (ARCTAN (FQUOTIENT Y X) RADIANS) (IF (MINUSP X) (* 2 RIGHT) 0))))))

; Returns the angle that has a SINE, in degrees unless RADIANS is true.
; Raises NOT-NUMBER, BAD-ARGUMENT.
(DE ARCSIN (SINE &OPTIONAL RADIANS)
  (ARCTAN2 SINE (SQRT (- 1 (* SINE SINE))) RADIANS))

; Returns the angle that has a COSINE, in degrees unless RADIANS is true.
; Raises NOT-NUMBER, BAD-ARGUMENT.
(DE ARCCOS (COSINE &OPTIONAL RADIANS)
  (ARCTAN2 (SQRT (- 1 (* COSINE COSINE))) COSINE RADIANS))

; Is true if INTEGER has any of the bits of MASK.
; Raises NOT-NUMBER.
(DE BITTEST (INTEGER MASK)
  (NOT (ZEROP (LOGAND INTEGER MASK))))

; Returns INTEGER with the bits of MASK.
; Raises NOT-NUMBER.
(DE BITSET (INTEGER MASK)
  (LOGOR INTEGER MASK))

; Returns INTEGER without the bits of MASK.
; Raises NOT-NUMBER.
(DE BITCLEAR (INTEGER MASK)
  (LOGAND INTEGER (LOGNOT MASK)))

; Returns the SIZE bits of INTEGER that start at POSITION, counted from 0 at the right.
; Raises NOT-NUMBER.
(DE LOADBYTE (INTEGER POSITION SIZE)
  (LOGAND (RSH INTEGER POSITION) (MASK.1'S 0 SIZE)))

; Returns INTEGER with those bits replaced by BYTE.
; Raises NOT-NUMBER.
(DE DEPOSITBYTE (INTEGER POSITION SIZE BYTE)
  (LOGOR (BITCLEAR INTEGER (MASK.1'S POSITION SIZE)) (LSH (LOADBYTE BYTE 0 SIZE) POSITION)))

; Returns how many whole units of SIZE there are in N.
; Raises NOT-NUMBER, DIVIDE.
(DE FOLDLO (N SIZE)
  (IQUOTIENT N SIZE))

; Returns how many units of SIZE it takes to hold N.
; Raises NOT-NUMBER, DIVIDE.
(DE FOLDHI (N SIZE)
  (IQUOTIENT (+ N SIZE -1) SIZE))

; Returns N times SIZE.
; Raises NOT-NUMBER.
(DE UNFOLD (N SIZE)
  (ITIMES N SIZE))

;;; Section: Arrays and hash arrays

(MOVD 'HARRAYP 'HASHARRAYP)

; Returns a new array with the elements of ARRAY, in one dimension.
; Raises NOT-ARRAY.
(DE COPYARRAY (ARRAY)
  (%MAP-ARRAY (LAMBDA (X) X) ARRAY))
