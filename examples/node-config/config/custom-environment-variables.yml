port:
  __name: PORT
  __format: number
db:
  password: DB_PASSWORD
