service: notes

provider:
  name: aws
  stage: ${opt:stage, 'dev'}
  memorySize: ${ssm:/${self:service}/${self:provider.stage}/memory, 256}
  environment:
    TABLE: !Ref NotesTable

functions:
  <<<: !import/sequence functions/*.yml

resources:
  Resources:
    NotesTable: ${file(resources/table.yml), name=notes}
    AuditTable: ${file(resources/table.yml), name=audit}
