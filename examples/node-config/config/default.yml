port: 8080
db:
  host: localhost
  port: 5432
