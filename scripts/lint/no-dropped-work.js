/** Calling a generator without `yield*` does nothing at all, and nothing else would notice. */
export const noDroppedWork = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const services = context.sourceCode.parserServices;
    const isWork = (type) => (type.isUnion() ? type.types.some(isWork) : type.getSymbol()?.name === 'Generator');
    const check = (node) => {
      if (isWork(services.getTypeAtLocation(node))) context.report({ node, message: 'Run this work with yield*.' });
    };
    return { 'ExpressionStatement > CallExpression': check };
  },
};
