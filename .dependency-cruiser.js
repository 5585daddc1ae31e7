/** Folders of src/, lowest floor first. A folder imports only from floors below its own. */
const floors = [
  ['geo', 'math', 'problems'],
  ['models', 'network', 'formats'],
  ['hazard', 'simulation'],
  ['buildings', 'planning'],
  ['streets', 'highways', 'water', 'power', 'gas'],
  ['study'],
  ['cli', 'server', 'viewer'],
];

const floorRules = floors.flatMap((floor, level) =>
  floor.map((folder) => ({
    name: `${folder}-imports-only-lower-floors`,
    severity: 'error',
    from: { path: `^src/${folder}/` },
    to: { path: '^src/', pathNot: `^src/(${[folder, ...floors.slice(0, level).flat()].join('|')})/` },
  })),
);

export default {
  forbidden: [
    ...floorRules,
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'every-folder-has-a-floor',
      severity: 'error',
      from: {},
      to: { path: '^src/[^/]+/', pathNot: `^src/(${floors.flat().join('|')})/` },
    },
    {
      name: 'viewer-imports-types-only',
      severity: 'error',
      from: { path: '^src/viewer/' },
      to: { path: '^src/', pathNot: '^src/viewer/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'only-the-command-uses-the-demo-town',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/cli/' },
      to: { path: '^networks/' },
    },
    {
      name: 'no-development-packages-at-run-time',
      severity: 'error',
      from: { path: '^(src|networks)/', pathNot: '^src/viewer/' },
      to: { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['type-only'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
