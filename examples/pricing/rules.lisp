; Prices an order. From Go: m.CallJSON(ctx, "decide", order), with an order like order.json.
(lexical)

(de cents (amount) (fixr (* amount 100)))
(de percent (amount rate) (/ (+ (* amount rate) 50) 100))
(de years (from to) (/ (- (time-parse to) (time-parse from)) 31557600))

(de decide (order)
  (let ((customer (ref order "customer")) (placed (ref order "placedAt"))
        (coupon (regex-match "^SAVE(\\d+)-" (or (ref order "couponCode") "")))
        (total 0) (discount 0) (reasons (vector)) wine)
    (for item in (ref order "items") do
      (add total (* (cents (ref item "unitPrice")) (ref item "qty")) (if (ref item "giftWrap") 250 0))
      (when (string-starts (ref item "sku") "WINE-") (setq wine t)))
    (when (string-ends (string-downcase (ref customer "email")) "@example.net")
      (vector-push reasons "blockedDomain"))
    (unless (regex-match "^\\d{3} ?\\d{2}$" (ref order "shipTo" "postalCode"))
      (vector-push reasons "badPostalCode"))
    (when (and wine (< (years (or (ref customer "birthDate") placed) placed) 18))
      (vector-push reasons "underAge"))
    (when (ref customer "isVip") (add discount 10))
    (when (member (time-part (time-parse placed) 'weekday) '(0 6)) (add discount 5))
    (when coupon (add discount (parse-number (cadr coupon))))
    (object "eligible" (zerop (length reasons)) "reasons" reasons
            "totalCents" (- total (percent total discount))
            "greeting" (concat "hej " (string-downcase (ref customer "name"))))))
