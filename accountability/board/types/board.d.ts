// The board's types for `tsc`. scripts/check-types writes schema.d.ts from the server's own types.

type ServerBoard = import("./schema").Board & {
  incident: { id: number; practice: boolean; opened_at: string };
};
type ServerMember = import("./schema").MemberRow;
type ServerLane = ServerBoard["lanes"][number];
type Command = import("./schema").Command;
type CommandOf<Name> = Extract<Command, { do: Name }>;
type Mayday = ServerBoard["maydays"][number] & { unsent?: boolean };
type Zone = ServerLane["zone"];

/** A place in one zone. */
type Place = { division: string; zone: Zone; building?: string | null };

/** Someone on the roster. */
type Person = Pick<ServerMember, "id" | "name" | "role" | "qualification"> & {
  tags?: string[];
  rank?: string;
  unit?: string | null;
};
type RosterCompany = { unit: string; agency: string; mutual_aid?: boolean; members: Person[] };

/** A command in the outbox. */
type Tap = { label: string; body: Command & { key: string }; madeAt: number; riders?: Person[] };

/** The server's board, less whatever the unsent taps could change. */
type DoubtedBoard = Omit<ServerBoard, "members" | "units" | "maydays"> & {
  members: (ServerMember & { unsent?: string })[];
  units: (ServerBoard["units"][number] & { unsent?: boolean })[];
  maydays: Mayday[];
  doubted?: boolean;
};

/** A member, with what model.js works out. */
type Member = DoubtedBoard["members"][number] & {
  where: string;
  standing: string;
  alerts: ServerBoard["alerts"];
  doubted: boolean;
  missing: boolean;
  clear: boolean;
  stillIn: boolean;
  pullingBack: boolean;
  unsure: boolean;
};

/** Those who share a chip. `toArrive` marks a company of the roster that is not on scene. */
type Crew = { key: string; name: string; unit: string | null; members: Member[]; toArrive?: RosterCompany };

/** `holding` marks a lane that the board fills by itself, and that nobody can be assigned to. */
type Lane = ServerLane & { key: string; crews: Crew[]; usual: boolean; holding?: boolean };

/** Those of one company who answer a PAR together. */
type Part = {
  key: string;
  unit: string;
  members: Member[];
  called: Member[];
  short: DoubtedBoard["units"][number]["miscount"];
  plain: boolean;
  finished: boolean;
};

type Board = Omit<DoubtedBoard, "members"> & {
  members: Member[];
  member: Map<string, Member>;
  unit: Map<string, DoubtedBoard["units"][number]>;
  words: Record<string, string>;
  parOpen: boolean;
  calling: boolean;
  unaccounted: Member[];
  parts: Part[];
  worksheet: { lanes: Lane[]; tray: Crew[]; crews: Crew[] };
};

/** What the officer has touched last: crews to move, crews that have just been moved, or a lane. */
type Hand = {
  mode: "picked" | "placed" | "lane";
  ids: string[];
  lane?: string;
  byNumber?: boolean;
  rescue?: boolean;
  apart?: boolean;
};

/** What a sheet's form holds. */
type Answers = { one(name: string): string | undefined; many(name: string): string[] | undefined };
