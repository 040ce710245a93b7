; The forms that Interlisp wraps around the contents of a saved file.

;;; Section: What saved files hold

; (DECLARE advice…)
; Does nothing, and returns NIL. It and its kin advise Interlisp's compiler and file package. In a
; [lexical file](lisp.md#lexical-files), SPECVARS names the variables that are dynamic.
; Also SPECVARS LOCALVARS GLOBALVARS /DECLAREDATATYPE DEFOPTIMIZER FILECREATED DEFINE-FILE-INFO PRETTYCOMPRINT FILEMAP.
(DM DECLARE (FORM) NIL)

(FOR NAME IN '(SPECVARS LOCALVARS GLOBALVARS /DECLAREDATATYPE DEFOPTIMIZER
               FILECREATED DEFINE-FILE-INFO PRETTYCOMPRINT FILEMAP)
  DO (MOVD 'DECLARE NAME))

; (INTERLISP:* word…)
; Is a comment in saved files, where it is written `(* word…)`.
(DM INTERLISP:* (FORM)
  (KWOTE (CDR FORM)))

; Makes the value of VALUE the global value of VARIABLE, and returns it.
(DEFMACRO RPAQ (VARIABLE VALUE)
  (%CODE `(SETTOPVAL ',VARIABLE ,VALUE)))

; Makes VALUE, which is not evaluated, the global value of VARIABLE, and returns it.
(DEFMACRO RPAQQ (VARIABLE VALUE)
  (%CODE `(SETTOPVAL ',VARIABLE ',VALUE)))

; Is RPAQ, if VARIABLE has no global value yet.
(DEFMACRO RPAQ? (VARIABLE VALUE)
  (%CODE `(AND (EQ (GETTOPVAL ',VARIABLE) 'NOBIND) (SETTOPVAL ',VARIABLE ,VALUE))))

; (CONSTANTS (variable value)…)
; Does RPAQ for each entry.
(DEFMACRO CONSTANTS ENTRIES
  (CONS 'PROGN (FOR ENTRY IN ENTRIES WHEN (LISTP ENTRY) COLLECT (CONS 'RPAQ ENTRY))))

; (PUTPROPS symbol key value…)
; Sets properties of SYMBOL, and returns it. Nothing is evaluated.
; Raises NOT-SYMBOL.
(DF PUTPROPS ARGUMENTS
  (FOR TAIL ON (CDR ARGUMENTS) BY (CDDR TAIL) DO (PUTPROP (CAR ARGUMENTS) (CAR TAIL) (CADR TAIL)))
  (CAR ARGUMENTS))

; (ADDTOVAR variable item…)
; Adds each ITEM that is not there to the list in a global VARIABLE, and returns its name. Nothing
; is evaluated.
; Raises NOT-SYMBOL.
(DF ADDTOVAR ARGUMENTS
  (SETTOPVAL (CAR ARGUMENTS) (UNION (CDR ARGUMENTS) (LISTP (GETTOPVAL (CAR ARGUMENTS)))))
  (CAR ARGUMENTS))

; Evaluates the lists among ITEMS, except after `DONTEVAL@LOAD`, and returns NIL. Each is
; evaluated before the next is expanded, as at the top level.
(DEFMACRO DECLARE: ITEMS
  (FOR ITEM IN ITEMS BIND (WANTED _ T) FORMS
    DO (SELECTQ ITEM
         (DONTEVAL@LOAD (SETQ WANTED NIL))
         ((EVAL@LOAD DOEVAL@LOAD) (SETQ WANTED T))
         (AND WANTED (LISTP ITEM) (PUSH FORMS (%CODE `(EVAL ',ITEM)))))
    FINALLY (RETURN `(PROGN ,@(REVERSE FORMS) NIL))))

; Returns a list of the value of FORM if that never changes, and otherwise NIL.
(DE CONSTANTEXPRESSIONP (FORM)
  (AND (%CONSTANTP FORM) (LIST (%CONSTANT-VALUE FORM))))

; The three kinds of MACRO property: an open function, a computed expansion, a substitution.
(DE %EXPAND-PROPERTY (FORM MACRO)
  (COND ((NLISTP MACRO) (%ERROR 'SYNTAX "a MACRO property must be a list" MACRO))
        ((MEMB (CAR MACRO) '(LAMBDA NLAMBDA)) (CONS MACRO (CDR FORM)))
        ((EQ (CAR MACRO) 'OPENLAMBDA) (CONS (CONS 'LAMBDA (CDR MACRO)) (CDR FORM)))
        ((EQ (CAR MACRO) '=) (CONS (CDR MACRO) (CDR FORM)))
        ((%VARIABLEP (CAR MACRO)) (APPLY* `(LAMBDA (,(CAR MACRO)) ,@(CDR MACRO)) (CDR FORM)))
        (T (SUBPAIR (CAR MACRO) (CDR FORM) (IF (CDDR MACRO) (CONS 'PROGN (CDR MACRO)) (CADR MACRO))))))
