// The data that a page holds. The Python files one folder up write it, and scene/graphics.py explains the graphics.

type Span = [text: string, roles: string];
type Line = Span[];

interface Titled { title: string; footer: Line }
interface TextGraphic extends Titled { kind: "Text"; lines: Line[] }
interface ListGraphic extends Titled { kind: "List"; lines: Line[]; goals: (number | null)[] }
interface GridGraphic extends Titled {
  kind: "Grid"; head: Line[]; rows: Line[]; notes: Line[]; widths: number[]; pinned: number; bars: (number | null)[];
}
interface TreeNode {
  fixed: number[]; x: number; y: number; parent: [number, number] | null; label: Span; number: string; endings: Line;
  is_leaf: boolean; look: string; is_on_path: boolean; is_here: boolean; goal: number | null;
}
interface TreeGraphic extends Titled { kind: "Tree"; width: number; height: number; nodes: TreeNode[] }
interface CellKind { code: string; mark: string; meaning: string }
interface MapGraphic extends Titled {
  kind: "Map"; legend: CellKind[]; down: string[]; across: string[]; rows: string[]; strip: [string, number][];
}
// Its real kind is a name in own.js. This stand-in lets tsc tell it from the other graphics.
interface OwnGraphic extends Titled { kind: "Own" }
type Graphic = TextGraphic | ListGraphic | GridGraphic | TreeGraphic | MapGraphic | OwnGraphic;

/** Positions are shares of the bar's length. `line` marks zero, or a limit. */
interface Bar {
  label: string; figure: string; note: string; fails: boolean; line: number;
  parts: [start: number, end: number, isBad: boolean][];
}
interface Panel { name: string; about: string; graphic: Graphic; bars: Bar[]; isExtra: boolean; isPointed: boolean }
/** `views` names the panels of each view. A lesson has no views. */
interface Scene { status: string; panels: Panel[]; views: Record<string, string[]> }

/** `run` is the path on which practice goes on, after a tie. */
interface Reply { isRight: boolean; text: string; run: number | null }
type Choice = Reply | [key: number, ifUp: Choice, ifDown: Choice];
type PadKey = [label: string, value: number, rival: number];
interface Question {
  kind: string; topic: string; prompt: string; reminder: string; shown: string; stated: string; worked: string;
  pad: "one" | "some" | "list" | "number";
  keys: PadKey[][];
  replies: {
    each?: Reply[]; // There is one reply for each key.
    choice?: Choice;
    checks?: [key: number, shouldBeDown: boolean, reply: Reply][];
    known?: [answer: string, reply: Reply][];
    shuffled?: [sorted: string, reply: Reply];
    otherwise?: Reply;
  };
}
/** The numbers of the keys that were pressed, or the text of a number. */
type Answer = number[] | string;

/** Its value is (parts[0] + the parts of the columns that are 1) / over. */
interface Sum { parts: string[]; over: string }
interface Fate { step: number; sentence: string; isSolution: boolean; comparison: string }
type Fates = Fate | null | [ifZero: Fates, ifOne: Fates];
interface Combinations {
  variables: [string, Sum][]; z: Sum; rows: { label: string; has: Sum; asks: string; slack: Sum }[];
  whichStage: string; fates: Fates;
}

interface ReplayStep { number: number; isEvent: boolean; held: Scene | null; summary: Scene; details: Scene[] }
interface PracticeStep {
  number: number; asked: { scene: Scene; question: Question }[]; scene: Scene;
  terms: [pattern: string, meaning: string][]; // Python and JavaScript must read each pattern alike.
}
interface Path { steps: PracticeStep[]; end: Scene }
type Formula = [label: string, terms: string[]];
interface Opening { story: string; objective: Formula; constraints: Formula[]; paragraphs: string[]; notices: string[] }
interface ReplayData {
  opening: Opening; steps: ReplayStep[]; paths: Path[]; opensAsking: boolean; combinations: Combinations | null;
  views: string[]; firstView: string;
}

interface Beat {
  before: Line[]; opening: Scene; after: Line[]; closing: Scene; question: Question | null;
  options: { label: string; text: Line[]; scene: Scene }[]; flowsOn: boolean; isByHand: boolean;
}
interface LessonData { name: string; command: string; prerequisites: string; pages: { title: string; beats: Beat[] }[] }
