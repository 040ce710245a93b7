; Coroutines, after section 4 of Bobrow and Wegbreit. A coroutine's handle is a
; funarg, (FUNARG fn ed): what to call when it is next entered, and where.

;;; Section: Coroutines and generators

; The coroutine that is running, or NIL.
(SETQ CURPROC NIL)

(DE %PROCESS-FUNARG (X)
  (IF (AND (%HEADED X 'FUNARG) (STACKP (CADDR X)))
      X
      (%ERROR 'BAD-ARGUMENT "a coroutine is a funarg, made by FUNCTION" X)))

; Enters the funarg FP as a coroutine, with the list ARGS. The variable CURPROC is the one that is
; running.
; Raises BAD-ARGUMENT.
(DE START (FP &OPTIONAL ARGS)
  (SETQ CURPROC (SETQ FP (%PROCESS-FUNARG FP)))
  (ENVAPPLY (CADR FP) ARGS (CADDR FP) (CADDR FP)))

; Passes control to the coroutine FP, with the list ARGS. When this one is next resumed, it
; returns what BACKFN makes of the arguments, or with no BACKFN the first of them.
; Raises BAD-ARGUMENT.
(DE RESUME (FP &OPTIONAL ARGS BACKFN)
  (OR CURPROC (%ERROR 'BAD-ARGUMENT "no coroutine is running; START the first"))
  (RPLACA (CDR CURPROC) (OR BACKFN (FUNCTION %FIRST-ARGUMENT)))
  (SETENV (CADDR CURPROC) 2)
  (START FP ARGS))

(DE %FIRST-ARGUMENT (X) X)

; Puts stack pointers in the variables CALLER and OWN, between which Interlisp's RESUME passes
; control. FORM starts at the first RESUME; if it returns, END is evaluated for the caller.
(DEFMACRO COROUTINE (CALLER OWN FORM &OPTIONAL END)
  (%CODE `(%START-COROUTINE (SETQ ,CALLER (%DESCRIPTOR (AND (BOUNDP ',CALLER) ,CALLER)))
                            (SETQ ,OWN (%DESCRIPTOR (AND (BOUNDP ',OWN) ,OWN)))
                            (%THUNK ,FORM)
                            (%THUNK ,END))))

(DE %DESCRIPTOR (OLD)
  (OR (STACKP OLD) (ENVIRON NIL)))

(DE %START-COROUTINE (CALLER OWN BODY END)
  (INTERLISP:RESUME OWN (SETENV CALLER 2) NIL)
  (APPLY* BODY)
  (ENVAPPLY END NIL CALLER CALLER))
