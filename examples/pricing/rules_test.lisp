; Run these with: telos test examples/pricing
(de order-of (sku)
  (object "placedAt" "2026-05-06T11:40:12Z" "shipTo" (object "postalCode" "412 63")
          "customer" (object "name" "Bokhörnan" "email" "orders@example.org")
          "items" (vector (object "sku" sku "unitPrice" 2.5 "qty" 4))))

(deftest plain-order
  (check-equal (ref (decide (order-of "PEN-31")) "totalCents") 1000))

(deftest coupon
  (let ((order (order-of "PEN-31")))
    (setf (ref order "couponCode") "SAVE10-MAY")
    (check-equal (ref (decide order) "totalCents") 900)))

(deftest wine-needs-a-birth-date
  (check-equal (ref (decide (order-of "WINE-12")) "reasons" 1) "underAge"))
