(defmacro try (form) `(let ((v (nlsetq ,form))) (print (if v (car v) (list (car (errorn)) (cadr (errorn)))))))

(setq o (json-parse "{\"unitPrice\": 2, \"vip\": false, \"note\": null, \"tags\": [\"a\", \"b\"], \"né\": {\"n\": [[5]]}}"))
(print (list (ref o "unitPrice") (ref o "unitprice") (ref o :unitprice) (ref o 'tags 2) (ref o "né" "n" 1 1.0)))
(print (list (ref o "vip") (ref o "note" "x") (ref o "none") (ref o "tags" 0) (ref o "tags" 3) (ref 5 "x") (ref :false)))
(print (list (get-key o "vip") (get-key o "note") (get-key o "none" 0) (has-key o "note") (has-key o "none")))
(print (list (keys o) (length o) (length (ref o "tags")) (typename (vector)) (objectp 1) (vectorp '(1)) (keys nil)))

; REF is a place.
(setf (ref o "vip") t (ref o :new) 1 (ref o "tags" 1) "z")
(add (ref o "né" "n" 1 1) 10)
(change (ref o "unitPrice") (* datum datum))
(print (list (remove-key o "note") (remove-key o "note")))
(print o)
(try (setf (ref o "none" "x") 1))
(try (setf (ref o "tags" 3) 1))
(try (setf (ref o 1) 1))
(try (setf (ref 1 1) 1))
(try (object "odd"))
(try (keys 1))
(let ((l (list 1 2)) (a (array 1)) x)
  (setf x 1 (cadr l) 'b (elt a 1) 'c (getprop 'p 'q) 'd)
  (print (list x l (elt a 1) (getprop 'p 'q))))

; It reaches into the older kinds of data too.
(datatype account (owner balance))
(setq a (create account owner _ "Ada" balance _ 5) table (hasharray) plist (list :id 7 'name "x"))
(puthash 'qty 1 table)
(puthash "sku" 2 table)
(add (ref a 'balance) 1)
(setf (ref table "Qty") 3 (ref plist "id") 8 (ref plist :more) 9)
(print (list a (ref a "owner") (keys a) (keys table) (ref table :qty) (ref table 'sku) plist (ref '(a b) 2) (ref '(a b) 3)))
(try (setf (ref a 'colour) 1))

; A vector grows, and goes where a list is searched or copied.
(setq v (vector))
(for i from 1 to 10 do (vector-push v (* i i)))
(print (list (vector-pop v) (length v) (elt v 9) (vector-pop (vector)) (list-to-vector '(1 2)) (vector-to-list (vector 1))))
(setq v (vector 3 1 2))
(print (list (for x in v sum x) (for k in (object "p" 1 "q" 2) collect k) (mapcar v 'add1) (map2car v v 'plus) (subset v 'oddp)))
(print (list (member "b" (ref o "tags")) (memb 4 v) (reverse v) (append v v) (last v) (nth v 2) (remove 1 v) (union '(9) v)))
(print (list (intersection v '(2 3)) (assoc 'k (vector '(k 1))) (apply 'max v) (concatlist v) (sort v 'lessp)))
(try (vector-push '(1) 2))
(try (elt v 4))

; EQUAL, COPY and tables look inside; the order of keys does not matter.
(print (list (equal (object "a" 1 "b" (vector 2)) (object "b" (vector 2.0) "a" 1)) (equal (vector 1) '(1))
             (equal (object "a" 1) (object "A" 1)) (equal (vector 1) (vector 1 2)) (equal (object) (vector))))
(setq twin (copy o))
(vector-push (ref twin "tags") "c")
(print (list (ref o "tags") (ref twin "tags")))
(setq seen (hasharray 'equal))
(puthash (vector 1 0 "x") 'found seen)
(puthash (object "a" 1 "b" 2) 'too seen)
(print (list (gethash (vector-push (vector 1 0.0) "x") seen) (gethash (object "b" 2 "a" 1) seen) (gethash (vector 0 1 "x") seen)))

; A large object has an index.
(setq big (object))
(for i from 1 to 70 do (setf (ref big (concat "Key" i)) i))
(remove-key big "Key1")
(print (list (length big) (ref big "Key70") (ref big "key70") (ref big 'key33) (ref big "Key1") (car (keys big))))

; What contains itself is printed with labels.
(setq ring (vector 1))
(vector-push ring (object "back" ring))
(print ring)
(setf (ref a 'owner) (list a))
(print a)
(try (copy ring))

(de kind (x) (case x ("gold" 1) (("silver" 2.0) 'two) (t 'true) (nil 'none) (otherwise 'other)))
(print (mapcar '("gold" "silver" 2 t nil x) 'kind))
(print (list (case 1 (2 'a)) (case 1 (2 'a) (t 'b))))
(try (case 1 (otherwise 1) (2 3)))

(movd 'ref 'at)
(print (list (at o "tags" 1) (arglist 'at) (arglist 'try) (arglist 'progn) (arglist 'kind)))
