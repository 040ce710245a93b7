; Imports two CSV files into the database, and joins them: what has each customer spent?
;
;   telos run examples/shop/report.lisp --dir examples/shop:ro

(import-records "customer.csv" 'customer)
(import-records "order.csv" 'order)

(setq totals (query (?name (sum ?total)) (customer :id ?c :name ?name) (order :customer ?c :total ?total)))   ; pause here, for Contexts
(for row in totals
  do (format t "~A: ~A~%" (car row) (cadr row)))
