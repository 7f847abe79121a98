/**
 * Confines a database to one workspace, by rewriting each statement before it runs: selects, updates and deletes gain
 * `workspace = ?`, and inserts gain the column. Queries therefore never name the workspace, and cannot forget it.
 * What cannot be confined in this way is refused.
 *
 * Every workspace has its own copies of the examples, under the same ids. Ids are unique in a table, so outside the
 * default workspace those are stored with the suffix `@workspace`, which is added and taken off here too.
 */
import {
  AliasNode,
  AndNode,
  BinaryOperationNode,
  ColumnNode,
  DeleteQueryNode,
  InsertQueryNode,
  type KyselyPlugin,
  type OperationNode,
  OperationNodeTransformer,
  OperatorNode,
  ParensNode,
  type PluginTransformQueryArgs,
  type PluginTransformResultArgs,
  PrimitiveValueListNode,
  type QueryResult,
  ReferenceNode,
  type RootOperationNode,
  SelectQueryNode,
  TableNode,
  type UnknownRow,
  UpdateQueryNode,
  ValueListNode,
  ValueNode,
  ValuesNode,
  WhereNode,
} from 'kysely';
import { EXAMPLE_PREFIX } from './pages.js';
import { type Database, DEFAULT_WORKSPACE } from './tables.js';

const WORKSPACE = ColumnNode.create('workspace');
const ID_COLUMN = /^(?:\w+_)?id$/;

export function inWorkspace(db: Database, workspace: string): Database {
  return db.withoutPlugins().withPlugin(new Confinement(workspace));
}

/** An id as it is known within its workspace. News of jobs carries ids as they are stored. */
export function plainId(stored: string): string {
  return stored.startsWith(EXAMPLE_PREFIX) ? stored.split('@')[0] : stored;
}

function unconfined(what: string): Error {
  return new Error(`${what} cannot be confined to a workspace.`);
}

function isTable(source: OperationNode): boolean {
  return TableNode.is(AliasNode.is(source) ? source.node : source);
}

function isWorkspace(node: OperationNode): boolean {
  const column = ReferenceNode.is(node) ? node.column : node;
  return ColumnNode.is(column) && column.column.name === WORKSPACE.column.name;
}

class Confinement extends OperationNodeTransformer implements KyselyPlugin {
  constructor(private readonly workspace: string) {
    super();
  }

  transformQuery({ node }: PluginTransformQueryArgs): RootOperationNode {
    if (![SelectQueryNode, InsertQueryNode, UpdateQueryNode, DeleteQueryNode].some(({ is }) => is(node)))
      throw unconfined('A raw statement');
    return this.transformNode(node);
  }

  async transformResult({ result }: PluginTransformResultArgs): Promise<QueryResult<UnknownRow>> {
    for (const row of result.rows) {
      for (const [column, value] of Object.entries(row))
        if (typeof value === 'string' && ID_COLUMN.test(column)) row[column] = plainId(value);
    }
    return result;
  }

  protected override transformSelectQuery(node: SelectQueryNode): SelectQueryNode {
    return this.narrowed(super.transformSelectQuery(node), node.from?.froms ?? []);
  }

  protected override transformUpdateQuery(node: UpdateQueryNode): UpdateQueryNode {
    if (node.updates?.some(({ column }) => isWorkspace(column))) throw unconfined('An update of the workspace');
    return this.narrowed(super.transformUpdateQuery(node), [node.table as OperationNode, ...(node.from?.froms ?? [])]);
  }

  protected override transformDeleteQuery(node: DeleteQueryNode): DeleteQueryNode {
    return this.narrowed(super.transformDeleteQuery(node), [...node.from.froms, ...(node.using?.tables ?? [])]);
  }

  protected override transformInsertQuery(node: InsertQueryNode): InsertQueryNode {
    const { columns = [], values, onConflict, ...rest } = super.transformInsertQuery(node);
    if (!values || !ValuesNode.is(values) || onConflict?.updates) throw unconfined('This kind of insert');
    if (columns.some(isWorkspace)) throw unconfined('An insert that names a workspace');
    const rows = values.values.map((row) => {
      const cells = PrimitiveValueListNode.is(row) ? row.values.map(ValueNode.create) : row.values;
      return ValueListNode.create([
        ...cells.map((cell, i) => this.asStored(columns[i], cell)),
        ValueNode.create(this.workspace),
      ]);
    });
    return { ...rest, onConflict, columns: [...columns, WORKSPACE], values: ValuesNode.create(rows) };
  }

  protected override transformBinaryOperation(node: BinaryOperationNode): BinaryOperationNode {
    const { leftOperand: left, operator, rightOperand: right } = super.transformBinaryOperation(node);
    const isEquality = OperatorNode.is(operator) && operator.operator === '=' && ReferenceNode.is(left);
    return BinaryOperationNode.create(left, operator, isEquality ? this.asStored(left.column, right) : right);
  }

  private narrowed<N extends SelectQueryNode | UpdateQueryNode | DeleteQueryNode>(
    node: N,
    sources: readonly OperationNode[],
  ): N {
    if (node.joins || sources.length > 1 || !sources.every(isTable)) throw unconfined('A query of several tables');
    if (sources.length === 0) return node;
    const own = BinaryOperationNode.create(WORKSPACE, OperatorNode.create('='), ValueNode.create(this.workspace));
    const condition = node.where ? AndNode.create(own, ParensNode.create(node.where.where)) : own;
    return { ...node, where: WhereNode.create(condition) };
  }

  private asStored(column: OperationNode, cell: OperationNode): OperationNode {
    if (this.workspace === DEFAULT_WORKSPACE || !ColumnNode.is(column) || !ValueNode.is(cell)) return cell;
    const { value } = cell;
    const isExample = ID_COLUMN.test(column.column.name) && String(value).startsWith(EXAMPLE_PREFIX);
    return isExample ? ValueNode.create(`${value}@${this.workspace}`) : cell;
  }
}
