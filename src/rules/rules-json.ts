/** Rules as JSON data: what `database.rules.json` holds. */
export interface RulesJson {
  rules: RulesJsonNode;
}

export interface RulesJsonNode {
  [key: string]: RulesJsonNode | string | string[];
}
