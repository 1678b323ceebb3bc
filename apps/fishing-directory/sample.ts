export const SAMPLE_SETTINGS = {
  title: "Tight Lines",
  description: "A hand-picked directory of fishing websites, by where you are going and how you like to fish.",
};

const SCOTLAND = "Europe/British Isles/Scotland";
const ENGLAND = "Europe/British Isles/England";
const IRELAND = "Europe/British Isles/Ireland";
const NORWAY = "Europe/Nordic countries/Norway";
const SWEDEN = "Europe/Nordic countries/Sweden";
const ICELAND = "Europe/Nordic countries/Iceland";
const ALPS = "Europe/The Alps";
const CANADA = "The Americas/Canada";
const STATES = "The Americas/United States";
const PATAGONIA = "The Americas/Patagonia";
const JAPAN = "Asia and the Pacific/Japan";
const AUSTRALIA = "Asia and the Pacific/Australia";
const NEW_ZEALAND = "Asia and the Pacific/New Zealand";

const TROUT = "Fly fishing/Trout and grayling";
const SALMON = "Fly fishing/Salmon";
const TYING = "Fly fishing/Fly tying";
const PIKE = "Lake and river/Pike and perch";
const CARP = "Lake and river/Carp and tench";
const SHORE = "Sea fishing/From the shore";
const BOAT = "Sea fishing/By boat";
const KAYAK = "Sea fishing/By kayak";
const ICE = "Ice fishing";
const TACKLE = "Tackle and craft";

/** All invented. A row is a title, the two categories from the top down, and a description. */
// biome-ignore format: one website a line
export const SAMPLE_WEBSITES: [title: string, place: string, kind: string, description: string][] = [
  ["Peat and Pewter", SCOTLAND, TROUT, "Hill lochs the colour of tea, with walking times, grid references and an honest midge rating for each."],
  ["The Patient Spey", SCOTLAND, SALMON, "Two-handed casting in twelve lessons. The thirteenth is about enjoying a week without a fish."],
  ["Skerry Paddlers", SCOTLAND, KAYAK, "Launch spots, tide races to avoid, and pollack marks within a flask's distance of the slipway."],
  ["Chalk and Cress", ENGLAND, TROUT, "A river keeper's year on a clear southern stream, from the weed cut to the last mayfly."],
  ["Tench at Dawn", ENGLAND, CARP, "Estate lakes, lily pads and pinprick bubbles. Nothing here happened after seven in the morning."],
  ["Towpath Perch Society", ENGLAND, PIKE, "Canal fishing for the lunch hour, mapped lock by lock, with the nearest bus stop."],
  ["Shingle Nights", ENGLAND, SHORE, "Winter beach casting for cod and whiting, and reviews of soup that survives a gale."],
  ["Soft Day Boats", IRELAND, TROUT, "Wooden lough boats by the day, with oars, a dapping rod and a kettle for the island."],
  ["Surf Table", IRELAND, SHORE, "Which storm beach holds bass in which wind. Look behind the third breaker first."],
  ["Skrei Season", NORWAY, BOAT, "Follow the winter cod north: harbours, cabins on stilts and boats for hire."],
  ["Midnight Pool", NORWAY, SALMON, "River levels, licences and gear disinfection stations for the weeks when the sun stays up."],
  ["Ørret og Kaffe", NORWAY, TROUT, "Hut-to-hut trout walks on the high plateau, measured in coffee stops rather than kilometres."],
  ["Fjord Ledges", NORWAY, SHORE, "Deep water a short cast from dry rock, with notes on footing and where to park."],
  ["Gädda Gazette", SWEDEN, PIKE, "Reed bays of the archipelago, and how to unhook a big pike so that both of you leave unharmed."],
  ["Älv and Auger", SWEDEN, ICE, "Char through the ice in Lapland. Begins, as every trip should, with testing its thickness."],
  ["Lava Bank Lodge", ICELAND, SALMON, "Four rods, nine pools and a hot spring to thaw your feet in."],
  ["Äsche Atlas", ALPS, TROUT, "Grayling rivers of the mountain valleys, with a snowmelt calendar and where to buy a day ticket."],
  ["Rods by Rail", "Europe", "", "Good water within a walk of a railway station, and rods that fit the luggage rack."],
  ["Shanty Town Crier", CANADA, ICE, "News from a village of huts that appears each January and is towed away in March."],
  ["Portage and Pike", CANADA, PIKE, "Canoe routes rated by the fish at the far end and the mosquitoes on the way."],
  ["A Thousand Casts", CANADA, SALMON, "A rainforest steelhead diary, updated after every fish. There are eleven entries."],
  ["Hopper Days", STATES, TROUT, "Meadow streams in late summer, when the wind blows lunch into the water."],
  ["The Jetty Report", STATES, SHORE, "Tracks the striped bass up the coast each spring, one breakwater at a time."],
  ["Mangrove Mile", STATES, KAYAK, "Quiet creeks for snook and redfish. Manatees have right of way."],
  ["Bobber and Bluegill", STATES, "Lake and river", "A first fishing trip with children: one pond, one worm, and twice the sandwiches you planned."],
  ["Viento y Trucha", PATAGONIA, TROUT, "Huge trout and huger wind, with casting drills for both."],
  ["Last River South", PATAGONIA, "Fly fishing", "Sea trout at the end of the road. Lists every fuel stop, which does not take long."],
  ["One Fly Tenkara", JAPAN, TROUT, "A rod, a line and a single pattern, carried up mossy mountain streams."],
  ["Tiny Tanago", JAPAN, "Lake and river", "The art of catching the smallest fish you can. A trophy fits on a coin."],
  ["Harbour Lanterns", JAPAN, SHORE, "Squid from the quay after dark, and how to get the ink out afterwards."],
  ["Barra Almanac", AUSTRALIA, BOAT, "Tides, moons and boat ramps of the tropical north, and why your hands stay in the boat."],
  ["Flathead Drift", AUSTRALIA, KAYAK, "Let the estuary do the paddling: easy drifts over sand flats, timed to the ebb."],
  ["Gin Clear", NEW_ZEALAND, TROUT, "Spotting backcountry browns before they spot you. The score so far favours the trout."],
  ["Snapper o'Clock", NEW_ZEALAND, BOAT, "Follow the gannets, catch enough for dinner, and be home to cook it."],
  ["Hackle and Thread", "", TYING, "Two hundred patterns photographed at every step, mistakes included."],
  ["The Thrifty Vice", "", TYING, "Flies tied from wool ends, sweet wrappers and whatever the dog has shed."],
  ["Knots for Cold Fingers", "", TACKLE, "Six knots you can tie at dusk in the rain, each tested until it broke."],
  ["Split Cane Workshop", ENGLAND, TACKLE, "From a bamboo pole to a fly rod in sixty hours, most of them spent planing."],
  ["The Reel Infirmary", "", TACKLE, "Exploded drawings of old reels, and where that little spring probably landed."],
  ["Back They Go", "", "", "Gentle catch and release: barbless hooks, soft nets and a photograph in five seconds."],
];
