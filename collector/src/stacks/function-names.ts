// A map names the token at a position, which is seldom the function around it, so this reads the source.
import { parse, type ParserPlugin } from '@babel/parser'
import type { Node } from '@babel/types'

const MAX_SOURCE_CHARS = 500_000
const FUNCTION = /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression|ObjectMethod|Class(Private)?Method)$/
/** What these give back stands for the function, as in `const save = useCallback(() => …)`. */
const WRAPPING_CALL = /^(use[A-Z]\w*|memo|forwardRef|computed|debounce|throttle)$/

/** A single-file component with all but its scripts blanked, so that every position stays as it was. */
function scriptsOf(component: string): string {
  return component
    .split(/(?<=<script\b[^>]{0,200}>)|(?=<\/script>)/)
    .map((piece, index) => (index % 2 ? piece : piece.replace(/./g, ' ')))
    .join('')
}

function parseSource(file: string, content: string): Node | undefined {
  if (content.length > MAX_SOURCE_CHARS) return undefined
  const isComponent = /\.(vue|nvue|mpx|ux)$/.test(file) && content.trimStart().startsWith('<')
  const plugins: ParserPlugin[] = ['typescript', 'decorators-legacy', ...(file.endsWith('.ts') ? [] : ['jsx' as const])]
  try {
    return parse(isComponent ? scriptsOf(content) : content, { sourceType: 'module', errorRecovery: true, plugins })
  } catch {
    return undefined
  }
}

function textOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Identifier' || node?.type === 'JSXIdentifier') return node.name
  if (node?.type === 'StringLiteral') return node.value
  if (node?.type === 'PrivateName') return `#${node.id.name}`
  return node?.type === 'MemberExpression' ? textOf(node.property) : undefined
}

/** The name that a node has itself, or gives to its value. */
function nameIn(node: Node | undefined): string | undefined {
  if (!node) return undefined
  if ('key' in node) return textOf(node.key)
  if ('id' in node) return textOf(node.id)
  if (node.type === 'JSXAttribute') return textOf(node.name)
  return node.type === 'AssignmentExpression' ? textOf(node.left) : undefined
}

function isWrapper(node: Node): boolean {
  if (node.type === 'CallExpression') return WRAPPING_CALL.test(textOf(node.callee) ?? '')
  return node.type === 'JSXExpressionContainer' || node.type === 'TSAsExpression'
}

/** The nodes that hold a position, innermost first. */
function nodesAt(root: Node, line: number, column: number): Node[] {
  const holds = ({ type, loc }: Node): boolean =>
    !!type &&
    !!loc &&
    (loc.start.line - line || loc.start.column - column) <= 0 &&
    (loc.end.line - line || loc.end.column - column) > 0
  const nodes: Node[] = []
  for (let node: Node | undefined = root; node;) {
    nodes.unshift(node)
    node = (Object.values(node).flat() as (Node | null)[]).find((child): child is Node => !!child && holds(child))
  }
  return nodes
}

/** Returns the function that names the innermost named function at a line, from 1, and a column, from 0. */
export function createFunctionNamer(file: string, content: string): (line: number, column: number) => string {
  const root = parseSource(file, content)
  return (line, column) => {
    const nodes = root ? nodesAt(root, line, column) : []
    const names = nodes.map((node, index) => {
      if (!FUNCTION.test(node.type)) return undefined
      const owner = nodes.slice(index + 1).find((each) => !isWrapper(each))
      return nameIn(node) ?? (owner && !FUNCTION.test(owner.type) ? nameIn(owner) : undefined)
    })
    return names.find(Boolean) ?? ''
  }
}
