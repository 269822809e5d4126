export interface JclMessage {
  readonly id: string;
  readonly text: string;
}

/** Thrown by whatever reads a statement. `offset` counts from the start of the statement's parameters. */
export class JclFault extends Error {
  readonly report: JclMessage;
  offset: number | undefined;

  constructor(report: JclMessage, offset?: number) {
    super(`${report.id} ${report.text}`);
    this.report = report;
    this.offset = offset;
  }
}

/** The closing words of many messages. */
export const inField = (keyword: string): string => `IN THE ${keyword} FIELD`;
export const onStatement = (operation: string): string => `ON THE ${operation} STATEMENT`;
export const inSubparameter = (name: string, keyword: string): string =>
  `IN THE ${name} SUBPARAMETER OF THE ${keyword} FIELD`;

function message(id: string, text: string): JclMessage {
  return { id, text };
}

function located(id: string, text: string): (where: string) => JclMessage {
  return (where) => message(id, `${text} ${where}`);
}

export const JCL = {
  positionalAfterKeyword: message('IEFC006I', 'POSITIONAL PARAMETERS MUST BE SPECIFIED BEFORE KEYWORD PARAMETERS'),
  exclusiveKeywords: (one: string, other: string, operation: string): JclMessage =>
    message('IEFC009I', `KEYWORD ${one} IS MUTUALLY EXCLUSIVE WITH KEYWORD ${other} ${onStatement(operation)}`),
  misplaced: (operation: string): JclMessage => message('IEFC019I', `MISPLACED ${operation} STATEMENT`),
  unidentifiedOperation: message('IEFC605I', 'UNIDENTIFIED OPERATION FIELD'),
  noSteps: message('IEFC607I', 'JOB HAS NO STEPS'),
  unidentifiableCharacter: (character: string, where: string): JclMessage =>
    message('IEFC620I', `UNIDENTIFIABLE CHARACTER ${character} ${where}`),
  noContinuation: message('IEFC621I', 'EXPECTED CONTINUATION NOT RECEIVED'),
  unbalancedParenthesis: located('IEFC622I', 'UNBALANCED PARENTHESIS'),
  misusedPeriod: located('IEFC624I', 'INCORRECT USE OF PERIOD'),
  misusedAmpersand: located('IEFC627I', 'INCORRECT USE OF AMPERSAND'),
  misusedApostrophe: located('IEFC629I', 'INCORRECT USE OF APOSTROPHE'),
  unidentifiedKeyword: located('IEFC630I', 'UNIDENTIFIED KEYWORD'),
  formatError: located('IEFC632I', 'FORMAT ERROR'),
  invalidLabel: message('IEFC662I', 'INVALID LABEL'),
  tooManySteps: message('IEF602I', 'EXCESSIVE NUMBER OF EXECUTE STATEMENTS'),
  numberTooLarge: located('IEF638I', 'SPECIFIED NUMERIC EXCEEDS MAXIMUM ALLOWED'),
  invalidClass: located('IEF639I', 'INVALID CLASS DESIGNATION'),
  tooManyPositionals: located('IEF640I', 'EXCESSIVE NUMBER OF POSITIONAL PARAMETERS'),
  improperList: located('IEF641I', 'IMPROPER SUBPARAMETER LIST'),
  tooLong: located('IEF642I', 'EXCESSIVE PARAMETER LENGTH'),
  unidentifiedPositional: located('IEF643I', 'UNIDENTIFIED POSITIONAL PARAMETER'),
  invalidNumber: located('IEF644I', 'INVALID NUMERIC'),
  invalidReferback: located('IEF645I', 'INVALID REFERBACK'),
  positionalMissing: located('IEF646I', 'REQUIRED POSITIONAL PARAMETER MISSING'),
  badFirstCharacter: located('IEF647I', 'FIRST CHARACTER OF NAME NOT ALPHABETIC OR NOT NATIONAL'),
  passSubstituted: message('IEF648I', 'INVALID DISP FIELD - PASS SUBSTITUTED'),
  notSimulated: (what: string): JclMessage => message('PLX001E', `${what} IS NOT SIMULATED`),
  overLimit: (limit: number, what: string): JclMessage => message('PLX002E', `MORE THAN ${limit} ${what}`),
  unknownSystem: (name: string): JclMessage => message('PLX003E', `${name} IS NOT A SYSTEM IN THIS SYSPLEX`),
  strayDelimiter: message('PLX006E', 'DLM IS VALID ONLY WITH * OR DATA'),
} as const;
