Type: AWS::DynamoDB::Table
Properties:
  TableName: ${opt:name}-${self:provider.stage}
