create:
  handler: notes.create
  description: !Sub Writes to ${NotesTable} in ${AWS::Region} for ${self:provider.stage}
