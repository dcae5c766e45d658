/** Each function of a template, by handler name, with the statements of its role. */
export function functionsIn({ Resources }) {
  const lambdas = Object.values(Resources).filter(({ Type }) => Type === "AWS::Lambda::Function");
  return Object.fromEntries(
    lambdas.map(({ Properties }) => {
      const role = Resources[Properties.Role["Fn::GetAtt"][0]].Properties;
      const statements = role.Policies.flatMap(({ PolicyDocument }) => PolicyDocument.Statement);
      const actions = statements.flatMap(({ Action }) => Action);
      return [Properties.Description.split(" ")[1], { ...Properties, role, statements, actions }];
    }),
  );
}
