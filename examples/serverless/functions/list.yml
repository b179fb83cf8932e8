list:
  handler: notes.list
  role: !GetAtt [ReadRole, Arn]
