// One tab stop for any number of walls: arrows move, Space adds to the choice, Shift extends it.
const names = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });

export default {
  props: { rows: Array, chosen: Array, states: Object },
  emits: ["choose"],
  data: () => ({ text: "", only: "", order: "name", reversed: false, cursor: null, anchor: null }),
  template: `
    <div class="wall-list">
      <div class="filters">
        <input v-model="text" type="search" placeholder="Find a wall" aria-label="Find a wall">
        <select v-model="only" aria-label="Show">
          <option value="">All walls</option>
          <option v-for="(each, state) in states" :value="state" :hidden="!counts[state]">
            {{ each[1] }} ({{ counts[state] ?? 0 }})
          </option>
        </select>
      </div>
      <div class="columns">
        <input type="checkbox" aria-label="Choose all that are listed" :checked="isAllChosen" @change="chooseAll">
        <button v-for="(words, by) in { name: 'Name', state: 'Verdict', severity: 'Utilisation' }"
                @click="sort(by)" :aria-pressed="order === by" :aria-label="'Sort by ' + words.toLowerCase()">
          {{ words }}{{ order !== by ? "" : reversed ? " ↑" : " ↓" }}
        </button>
      </div>
      <div class="lines" role="listbox" aria-label="Walls" aria-multiselectable="true" tabindex="0"
           :aria-activedescendant="at < 0 ? null : 'wall-' + at" @keydown="onKey">
        <div v-for="(row, index) in listed" :key="row.key" :id="'wall-' + index" role="option"
             :aria-selected="picked.has(row.key)" :data-state="row.state" :class="{ cursor: index === at }"
             :title="row.name" @click="onClick(row, $event)">
          <span class="tick" @click.stop="toggle(row)" aria-hidden="true"></span>
          <span class="name">{{ row.name }}</span>
          <span class="figure">{{ row.use }}</span>
          <span class="about"><b :class="['sign', row.state]">{{ states[row.state][0] }}</b> {{ row.about }}</span>
        </div>
      </div>
      <button v-if="!only && hidesOthers && counts.other" class="others" @click="only = 'other'">
        Missing a wall? Show {{ counts.other }} more that are not checked
      </button>
      <button v-else-if="only" class="others" @click="only = ''">Show all walls</button>
    </div>`,
  computed: {
    picked() {
      return new Set(this.chosen);
    },
    counts() {
      const counts = {};
      for (const { state } of this.rows) counts[state] = (counts[state] ?? 0) + 1;
      return counts;
    },
    hidesOthers() {
      return !this.text && this.counts.other !== this.rows.length;
    },
    listed() {
      const ranks = Object.keys(this.states);
      const text = this.text.trim().toLowerCase();
      const isShown = (row) =>
        this.only ? row.state === this.only : row.state !== "other" || !this.hidesOthers;
      const order = {
        name: () => 0,
        state: (a, b) => ranks.indexOf(a.state) - ranks.indexOf(b.state),
        severity: (a, b) => b.severity - a.severity,
      }[this.order];
      // A chosen wall stays while its verdict changes, so that it is not lost under the user's hands.
      const rows = this.rows
        .filter((row) => isShown(row) || (row.key === this.chosen.at(-1) && row.key === this.cursor))
        .filter((row) => `${row.name} ${row.about}`.toLowerCase().includes(text))
        .sort((a, b) => order(a, b) || names.compare(a.name, b.name));
      return this.reversed ? rows.reverse() : rows;
    },
    at() {
      return this.listed.findIndex((row) => row.key === this.cursor);
    },
    isAllChosen() {
      return this.listed.length > 0 && this.listed.every((row) => this.picked.has(row.key));
    },
  },
  watch: {
    only() {
      this.cursor = null;
    },
    chosen: {
      immediate: true,
      handler(now, before) {
        const isOurs = this.sent?.delete(now.at(-1));
        if (!isOurs && now.at(-1) !== before?.at(-1)) this.moveTo(now.at(-1));
      },
    },
  },
  methods: {
    sort(by) {
      this.reversed = this.order === by && !this.reversed;
      this.order = by;
    },
    moveTo(key) {
      this.cursor = key;
      this.$nextTick(() => this.$el.querySelector(".cursor")?.scrollIntoView({ block: "nearest" }));
    },
    choose(keys) {
      (this.sent ??= new Set()).add(keys.at(-1));
      this.$emit("choose", { keys });
    },
    pick(row, extend) {
      const keys = this.listed.map((each) => each.key);
      if (!extend || !keys.includes(this.anchor)) this.anchor = extend && this.at >= 0 ? this.cursor : row.key;
      const [from, to] = [keys.indexOf(this.anchor), keys.indexOf(row.key)];
      this.choose(from <= to ? keys.slice(from, to + 1) : keys.slice(to, from + 1).reverse());
      this.moveTo(row.key);
    },
    toggle(row) {
      const others = this.chosen.filter((key) => key !== row.key);
      this.choose(this.picked.has(row.key) && others.length ? others : [...others, row.key]);
      this.moveTo(row.key);
    },
    chooseAll() {
      if (this.listed.length) this.choose(this.listed.slice(0, this.isAllChosen ? 1 : undefined).map((row) => row.key));
    },
    onClick(row, event) {
      if (event.ctrlKey || event.metaKey) this.toggle(row);
      else this.pick(row, event.shiftKey);
    },
    onKey(event) {
      const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: 1e9, Home: -1e9 }[event.key];
      const row = this.listed[Math.max(0, Math.min(this.at + (step ?? 0), this.listed.length - 1))];
      const isControl = event.ctrlKey || event.metaKey;
      if (!row) return;
      if (step && isControl) this.moveTo(row.key);
      else if (step || event.key === "Enter") this.pick(row, event.shiftKey);
      else if (event.key === " ") this.toggle(row);
      else if (event.key === "a" && isControl) this.chooseAll();
      else return;
      event.preventDefault();
    },
  },
};
