/** Ends the run with return code 16. `offset` is a place in a statement's operands, to be marked with a $. */
export class SortFault extends Error {
  readonly offset: number | undefined;

  constructor(message: string, offset?: number) {
    super(message);
    this.offset = offset;
  }
}

export const ICE = {
  duplicateStatement: 'ICE002I 0 DUPLICATE OR CONFLICTING STATEMENT',
  continuation: 'ICE003A 0 CONTINUATION LINE MISSING',
  statementDefiner: 'ICE005A 0 STATEMENT DEFINER ERROR',
  operandDefiner: 'ICE006A 0 OPERAND DEFINER ERROR',
  syntax: 'ICE007A 1 SYNTAX ERROR',
  noSortStatement: 'ICE010A 0 NO SORT OR MERGE CONTROL STATEMENT',
  missingFields: 'ICE012A 0 MISSING FIELDS OPERAND DEFINER',
  fieldValue: 'ICE017A 0 CONTROL FIELD DISPLACEMENT OR LENGTH VALUE ERROR',
  format: 'ICE018A 0 INVALID OR MISSING FORMAT',
  comparisonField: 'ICE113A 0 COMPARISON FIELD ERROR',
  comparison: 'ICE114A 0 INVALID COMPARISON',
  beyondRecord: (statement: string): string =>
    `ICE027A 9 END OF ${statement.padEnd(8)} FIELD BEYOND MAXIMUM RECORD LENGTH`,
  attributes: (ddname: string, attribute: string, reason: string): string =>
    `ICE043A 9 INVALID DATA SET ATTRIBUTES: ${ddname.padEnd(8)} ${attribute} - REASON CODE IS ${reason}`,
  capacity: (records: number): string => `ICE046A 0 SORT CAPACITY EXCEEDED - RECORD COUNT ${records}`,
  notDefined: (ddname: string): string => `ICE056A 0 ${ddname.padEnd(8)} NOT DEFINED`,
  longRecord: (length: number, lrecl: number): string =>
    `ICE217A 0 ${length} BYTE VARIABLE RECORD IS LONGER THAN ${lrecl} BYTE MAXIMUM FOR SORTOUT`,
  shortRecord: (length: number, minimum: number): string =>
    `ICE218A 6 ${length} BYTE VARIABLE RECORD IS SHORTER THAN ${minimum} BYTE MINIMUM FOR          FIELDS`,
} as const;

export function notSimulated(what: string, offset?: number): SortFault {
  return new SortFault(`PLX040E ${what} IS NOT SIMULATED`, offset);
}
