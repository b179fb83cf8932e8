port: 80
db:
  hots: db.internal
