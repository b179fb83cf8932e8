/** What kind of fault a problem is. docs/errors.md has the usual remedy for each. */
export type ErrorCode =
  | 'SYNTAX'
  | 'ENCODING'
  | 'UNKNOWN_TAG'
  | 'BAD_TAG'
  | 'PATH_NOT_FOUND'
  | 'PATH_FORBIDDEN'
  | 'NOT_CALLABLE'
  | 'CALL_FAILED'
  | 'FILE_NOT_FOUND'
  | 'FILE_UNREADABLE'
  | 'KEY_NOT_FOUND'
  | 'OUTSIDE_ROOT'
  | 'CODE_NOT_ALLOWED'
  | 'CYCLE'
  | 'BAD_VARIABLE'
  | 'VARIABLE_NOT_FOUND'
  | 'VALUE_REQUIRED'
  | 'NOT_TEXT'
  | 'BAD_CAST'
  | 'BAD_MERGE'
  | 'LIMIT'
  | 'ASYNC_IN_SYNC'
  | 'SCHEMA_REQUIRED'
  | 'INVALID';

/** What kind of doubt a warning is. */
export type WarningCode =
  | 'NUMBER_CHANGED'
  | 'REPLACED_WHOLE'
  | 'VARIABLE_AS_TEXT'
  | 'ODD_KEY'
  | 'EMPTY_FOLDER'
  | 'UNUSED_OVERRIDE'
  | 'UNQUOTED_SHORTHAND'
  | 'LETTER_CASE'
  | 'YAML_WARNING'
  | 'DISPOSE_FAILED';
