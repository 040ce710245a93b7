; A stack that is a tree. Descriptors keep frames that would have gone, so
; three extensions share EXPLORE's basic frame. PEEK is a funarg: follow
; its access link to see which TREASURE it finds.

(SETQ MARKS NIL)

(DE EXPLORE (TREASURE)
  (DESCEND 'CAVE)
  (SURVEY (FUNCTION PEEK) 'ROCKS)
  (DESCEND 'WELL))

(DE DESCEND (PLACE)
  (PRINT (LIST 'MARKING PLACE))
  (SETQ MARKS (CONS (ENVIRON 1) MARKS)))

(DE SURVEY (LOOK TREASURE)
  (FUNCALL LOOK))

(DE PEEK ()
  (PRINT (LIST 'FOUND TREASURE)))   ; pause here

(EXPLORE 'GOLD)

; EXPLORE has returned, but its variables can still be read.
(FOR MARK IN MARKS
  DO (PRINT (ENVEVAL '(LIST TREASURE 'NEAR PLACE) MARK)))
