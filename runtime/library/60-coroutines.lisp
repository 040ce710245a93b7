; Coroutines, after section 4 of Bobrow and Wegbreit. A coroutine's handle is a
; funarg, (FUNARG fn ed): what to call when it is next entered, and where.

(SETQ CURPROC NIL)

(DE %PROCESS-FUNARG (X)
  (IF (AND (%HEADED X 'FUNARG) (STACKP (CADDR X)))
      X
      (%ERROR 'BAD-ARGUMENT "a coroutine is a funarg, made by FUNCTION" X)))

(DE START (FP ARGS)
  (SETQ CURPROC (SETQ FP (%PROCESS-FUNARG FP)))
  (ENVAPPLY (CADR FP) ARGS (CADDR FP) (CADDR FP)))

; When this coroutine is next resumed, its call of RESUME returns what BACKFN
; makes of the arguments, or with no BACKFN the first of them.
(DE RESUME (FP ARGS BACKFN)
  (OR CURPROC (%ERROR 'BAD-ARGUMENT "no coroutine is running; START the first"))
  (RPLACA (CDR CURPROC) (OR BACKFN (FUNCTION %FIRST-ARGUMENT)))
  (SETENV (CADDR CURPROC) 2)
  (START FP ARGS))

(DE %FIRST-ARGUMENT (X) X)

; Interlisp's kind: two descriptors, each of which holds one side while the
; other runs. (INTERLISP:RESUME from to value) passes control between them.
(DEFMACRO COROUTINE (CALLER OWN FORM END)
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
