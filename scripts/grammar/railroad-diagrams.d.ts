declare module "railroad-diagrams" {
  export interface Piece {
    readonly attrs: Record<string, string | number>;
    toString(): string;
  }

  const railroad: Record<"Terminal" | "NonTerminal", (text: string) => Piece> &
    Record<"Diagram" | "Sequence" | "Optional", (...pieces: Piece[]) => Piece> & {
      Choice(straight: number, ...pieces: Piece[]): Piece;
      OneOrMore(piece: Piece, separator?: Piece): Piece;
    };
  export default railroad;
}
