// Draws what view.py names. It renders only when something has changed.
import { OrbitControls, THREE } from "nicegui-scene";

const ROLES = { main: "#c2410c", starter: "#7c3aed", distribution: "#1d5c96" };
const OTHER_BARS = "#0f766e";
const NOT_FILLED = ["offered", "left_out", "other"];
const vector = (point) => new THREE.Vector3(...point);

// Points are kept near their own origin, as a site may lie thousands of kilometres from the model's.
function geometryOf(points, origin) {
  const flat = points.flatMap(([x, y, z]) => [x - origin.x, y - origin.y, z - origin.z]);
  return new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(flat, 3));
}

function trianglesOf({ lofts, faces }) {
  const points = [...(faces ?? [])];
  for (const { outline, rings } of lofts) {
    const corners = outline.map(([x, y]) => new THREE.Vector2(x, y));
    const cap = THREE.ShapeUtils.triangulateShape(corners, []).flat();
    for (const ring of new Set([rings[0], rings.at(-1)])) points.push(...cap.map((index) => ring[index]));
    rings.slice(1).forEach((far, number) =>
      rings[number].forEach((corner, index, near) => {
        const next = (index + 1) % near.length;
        points.push(corner, near[next], far[next], corner, far[next], far[index]);
      }),
    );
  }
  return points;
}

function solidOf(shape, look) {
  const points = trianglesOf(shape);
  if (!points.length) return null;
  const origin = vector(points[0]);
  const mesh = new THREE.Mesh(geometryOf(points, origin), surface(look));
  mesh.position.copy(origin);
  mesh.geometry.computeVertexNormals();
  mesh.add(new THREE.LineSegments(new THREE.EdgesGeometry(mesh.geometry, 25), new THREE.LineBasicMaterial()));
  return mesh;
}

const surface = (look) =>
  new THREE.MeshLambertMaterial({ side: THREE.DoubleSide, polygonOffset: true, polygonOffsetUnits: 2, ...look });
const faint = (color, opacity) => ({ color, opacity, transparent: true, depthWrite: false });

function emptied(group) {
  group.traverse((each) => (each.geometry?.dispose(), each.material?.dispose()));
  return group.clear();
}

export default {
  props: {
    states: Object, source: String, flat: Boolean, walls: String, scenery: String, bars: String,
    marks: Object, chosen: Array, sides: Object, note: String,
  },
  emits: ["pick"],
  data: () => ({ wantsBars: false, fault: "", barsNote: "", roles: { ...ROLES, other: OTHER_BARS } }),
  template: `
    <div class="view">
      <canvas ref="canvas" tabindex="0" role="img" @keydown="onKey" @pointerdown="onDown" @click="onClick"
              @dblclick="fit(true)" aria-label="The walls. Arrow keys turn or move the view; plus and minus zoom.">
      </canvas>
      <div ref="labels" class="labels" aria-hidden="true"></div>
      <div class="tools">
        <button :aria-pressed="!showsBars" @click="wantsBars = false">{{ flat ? "Drawing" : "Model" }}</button>
        <button :aria-pressed="showsBars" :disabled="!bars" @click="wantsBars = true"
                :title="bars ? '' : 'Only a wall that passes has bars'">Bars</button>
        <button class="apart" @click="fit(false)">Zoom to all</button>
        <button @click="fit(true)">Zoom to wall</button>
      </div>
      <div class="hint" v-if="showsBars">
        <span v-for="(colour, role) in roles"><i :style="{ background: colour }"></i>{{ role }} </span>{{ barsNote }}
      </div>
      <div class="hint" v-else>
        {{ fault || note || source + (flat ? ": drag to move" : ": drag to turn") + ", scroll to zoom, click a wall" }}
      </div>
    </div>`,
  computed: {
    showsBars() {
      return this.wantsBars && Boolean(this.bars);
    },
    barsToShow() {
      return this.showsBars ? this.bars : "";
    },
  },
  watch: {
    walls: "loadWalls",
    scenery: "loadScenery",
    barsToShow: "loadBars",
    marks: "paint",
    chosen: "paint",
    sides: "paint",
  },
  mounted() {
    try {
      this.renderer = new THREE.WebGLRenderer({ canvas: this.$refs.canvas, antialias: true, alpha: true });
    } catch {
      this.fault = "This browser cannot draw in 3D. The list and everything else still work.";
      return;
    }
    this.renderer.setPixelRatio(window.devicePixelRatio);
    this.renderer.autoClear = false;
    this.camera = new THREE.OrthographicCamera();
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, this.$refs.canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener("change", this.redraw);
    this.groups = {};
    // The building is drawn first and the walls over it, so that a basement shows through its floors.
    const layers = [["building"], ["walls", "soil", "terrain"], ["cage"]];
    this.scenes = layers.map((names) => {
      const sun = new THREE.DirectionalLight("white", 1.3);
      sun.position.set(-1, -2, 3);
      const groups = names.map((name) => (this.groups[name] = new THREE.Group()));
      return new THREE.Scene().add(sun, new THREE.AmbientLight("white", 2), ...groups);
    });
    this.labels = [];
    this.sizes = new ResizeObserver(this.redraw);
    this.sizes.observe(this.$el);
    this.loadWalls();
    this.loadScenery();
  },
  unmounted() {
    this.sizes?.disconnect();
    this.renderer?.dispose();
  },
  methods: {
    // Null if the address has changed while it was fetched.
    async fetched(name, read) {
      const address = this[name];
      const content = address && (await fetch(address).then((answer) => answer[read](), () => null));
      return this.renderer && address === this[name] ? content : null;
    },
    async loadWalls() {
      const walls = await this.fetched("walls", "json");
      if (!walls) return;
      emptied(this.groups.walls);
      for (const [key, shape] of Object.entries(walls)) {
        const mesh = solidOf(shape, {});
        if (mesh) this.groups.walls.add(Object.assign(mesh, { name: key }));
      }
      this.paint();
      this.fitIfNew();
    },
    async loadScenery() {
      const bytes = await this.fetched("scenery", "arrayBuffer");
      if (bytes === null) return;
      const [building, terrain] = [emptied(this.groups.building), emptied(this.groups.terrain)];
      if (bytes.byteLength) {
        const counts = new Uint32Array(bytes, 24, 3);
        let start = 36;
        const [lines, faces, ground] = [...counts].map((count) => {
          const points = new THREE.BufferAttribute(new Float32Array(bytes, start, 3 * count), 3);
          start += 12 * count;
          return new THREE.BufferGeometry().setAttribute("position", points);
        });
        ground.computeVertexNormals();
        const ink = this.flat ? { color: "#39434d" } : faint("#5b6b7b", 0.22);
        building.add(new THREE.LineSegments(lines, new THREE.LineBasicMaterial(ink)));
        building.add(new THREE.Mesh(faces, new THREE.MeshBasicMaterial(faint("#7d8b99", 0.05))));
        terrain.add(new THREE.Mesh(ground, surface(faint("#8a9a5b", 0.16))));
        for (const group of [building, terrain]) group.position.set(...new Float64Array(bytes, 0, 3));
      }
      this.fitIfNew();
    },
    async loadBars() {
      const cage = await this.fetched("barsToShow", "json");
      if (cage === null) return;
      const group = emptied(this.groups.cage);
      this.barsNote = cage.note ?? "";
      const [along, up, place] = [new THREE.Vector3(), new THREE.Vector3(0, 1, 0), new THREE.Object3D()];
      for (const { role, diameter, paths } of (cage.rows ?? []).filter((row) => row.paths.length)) {
        const chords = paths.flatMap((path) => path.slice(1).map((end, index) => [path[index], end].map(vector)));
        const rod = new THREE.CylinderGeometry(diameter / 2, diameter / 2, 1, 5, 1, true);
        const bars = new THREE.InstancedMesh(rod, surface({ color: ROLES[role] ?? OTHER_BARS }), chords.length);
        bars.position.copy(chords[0][0]);
        chords.forEach(([start, end], index) => {
          place.scale.y = along.subVectors(end, start).length();
          place.quaternion.setFromUnitVectors(up, along.normalize());
          place.position.lerpVectors(start, end, 0.5).sub(bars.position);
          place.updateMatrix();
          bars.setMatrixAt(index, place.matrix);
        });
        group.add(bars);
      }
      this.paint();
      this.fitIfNew();
    },
    paint() {
      if (!this.renderer) return;
      const style = getComputedStyle(this.$el);
      const ranks = Object.keys(this.states);
      const labels = [];
      for (const mesh of this.groups.walls.children) {
        const [state, name, use] = this.marks[mesh.name] ?? ["other", "", ""];
        const isChosen = this.chosen.includes(mesh.name);
        const colour = style.getPropertyValue(`--${state}-fill`);
        const isOpen = NOT_FILLED.includes(state);
        const opacity = isOpen ? (isChosen ? 0.45 : state === "offered" ? 0.1 : 0) : this.flat ? 0.6 : 1;
        mesh.material.setValues({ color: colour, opacity, transparent: opacity < 1, depthWrite: opacity === 1 });
        if (!isChosen && !isOpen) mesh.material.color.lerp(new THREE.Color("white"), 0.3);
        mesh.material.needsUpdate = true;
        mesh.userData.state = state;
        mesh.children[0].visible = state !== "other" || isChosen;
        mesh.children[0].material.color.set(isChosen ? "black" : style.getPropertyValue(`--${state}`));
        if (state === "other" && !isChosen) continue;
        mesh.geometry.computeBoundingBox();
        const { min, max } = mesh.geometry.boundingBox;
        const at = min.clone().lerp(max, 0.5).setComponent(this.flat ? 1 : 2, this.flat ? max.y : max.z);
        const [sign, word] = this.states[state];
        // A long name from a model ends in what tells it from the others.
        const short = name.length <= 20 ? `${name} · ` : isChosen ? `…${name.slice(-14)} · ` : "";
        labels.push({
          at: at.add(mesh.position), key: mesh.name, classes: `mark ${state}` + (isChosen ? " chosen" : ""),
          texts: [`${sign} ${short}${use || word}`, `${sign} ${use}`.trim(), sign], title: `${name}: ${word}`,
          rank: mesh.name === this.chosen.at(-1) ? -2 : ranks.indexOf(state),
        });
      }
      emptied(this.groups.soil);
      const soil = this.sides && solidOf(this.sides, faint("#b9853f", 0.3));
      if (soil) this.groups.soil.add(soil).children[0].children[0].material.color.set("#a9834d");
      for (const { text, at } of this.sides?.labels ?? []) {
        labels.push({ at: vector(at), classes: "side", texts: [text], rank: -1 });
      }
      this.labels = this.showsBars ? [] : labels.sort((a, b) => a.rank - b.rank);
      this.$refs.labels.replaceChildren(...this.labels.map(this.labelElement));
      this.redraw();
    },
    labelElement(label) {
      label.element = Object.assign(document.createElement("div"), { className: label.classes });
      label.element.title = label.title ?? "";
      if (label.key) label.element.onclick = (event) => this.pick(label.key, event);
      return label.element;
    },
    // Where labels would collide, the less pressing one shrinks to its sign, or goes.
    placeLabels(width, height) {
      const taken = [];
      for (const { at, texts, element, key } of this.labels) {
        const point = at.clone().project(this.camera);
        const [x, y] = [((point.x + 1) * width) / 2, ((1 - point.y) * height) / 2 - (key ? 11 : 0)];
        const half = (text) => 3.3 * text.length + 7;
        const isFree = (text) => taken.every(([a, b, c]) => Math.abs(a - x) > c + half(text) || Math.abs(b - y) > 19);
        const text = texts.find(isFree) ?? (key ? undefined : texts[0]);
        element.hidden = !text || Math.max(Math.abs(point.x), Math.abs(point.y)) > 1;
        if (element.hidden) continue;
        taken.push([x, y, half(text)]);
        element.textContent = text;
        element.style.translate = `calc(${Math.round(x)}px - 50%) calc(${Math.round(y)}px - 50%)`;
      }
    },
    fitIfNew() {
      const subject = this.showsBars ? `bars ${this.chosen.at(-1)}` : this.source;
      const hasWalls = this.groups.walls.children.length > 0;
      const shown = `${subject} ${hasWalls ? this.groups.walls.children.length : this.scenery}`;
      if (shown !== this.fitted) this.fit(false, true);
      this.fitted = shown;
      this.redraw();
    },
    fit(toChosen, resets = false) {
      if (!this.renderer) return;
      const walls = this.groups.walls.children;
      const choices = [
        this.showsBars ? this.groups.cage.children : [],
        toChosen ? [...walls.filter((mesh) => this.chosen.includes(mesh.name)), ...this.groups.soil.children] : [],
        walls.filter((mesh) => mesh.userData.state !== "other"),
        [...walls, ...this.groups.building.children],
      ];
      const boxes = (choices.find((each) => each.length) ?? []).map((each) => new THREE.Box3().setFromObject(each));
      const whole = boxes.reduce((all, box) => all.union(box), new THREE.Box3());
      if (whole.isEmpty()) return;
      const { camera, controls } = this;
      const isFlat = this.flat && !this.showsBars;
      const size = whole.getSize(new THREE.Vector3()).length();
      const towards = camera.position.clone().sub(controls.target);
      if (resets) towards.set(...(isFlat ? [0, -1e-5, 1] : [-0.75, -1, 0.7]));
      controls.enableRotate = !isFlat;
      controls.mouseButtons.LEFT = isFlat ? THREE.MOUSE.PAN : THREE.MOUSE.ROTATE;
      whole.getCenter(controls.target);
      camera.position.copy(controls.target).addScaledVector(towards.normalize(), 30 * size);
      Object.assign(camera, { near: 0, far: 60 * size, zoom: 1 });
      controls.update();
      camera.updateMatrixWorld();
      const seen = boxes.reduce((all, box) => all.union(box.applyMatrix4(camera.matrixWorldInverse)), new THREE.Box3());
      const shift = seen.getCenter(new THREE.Vector3()).setZ(0).applyQuaternion(camera.quaternion);
      controls.target.add(shift);
      camera.position.add(shift);
      this.reach = seen.getSize(new THREE.Vector3()).multiplyScalar(isFlat ? 0.72 : 0.6);
      this.redraw();
    },
    redraw() {
      this.frame ??= requestAnimationFrame(() => {
        this.frame = null;
        const { clientWidth: width, clientHeight: height } = this.$el;
        if (!width || !height) return;
        const { x, y } = this.reach ?? { x: 1, y: 1 };
        const top = Math.max(y, (x * height) / width);
        const right = (top * width) / height;
        Object.assign(this.camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix();
        this.renderer.setSize(width, height, false);
        this.renderer.clear();
        for (const scene of this.showsBars ? this.scenes.slice(2) : this.scenes.slice(0, 2)) {
          this.renderer.clearDepth();
          this.renderer.render(scene, this.camera);
        }
        this.placeLabels(width, height);
        this.$el.dataset.drawn = this.renderer.info.render.triangles;
      });
    },
    pick(key, event) {
      this.$emit("pick", { key, adds: event.ctrlKey || event.metaKey || event.shiftKey });
    },
    onDown(event) {
      this.down = [event.offsetX, event.offsetY];
    },
    onClick(event) {
      const [x, y] = [event.offsetX, event.offsetY];
      if (!this.renderer || this.showsBars || Math.hypot(x - this.down[0], y - this.down[1]) > 4) return;
      const ray = new THREE.Raycaster();
      const { clientWidth: width, clientHeight: height } = this.$el;
      ray.setFromCamera(new THREE.Vector2((2 * x) / width - 1, 1 - (2 * y) / height), this.camera);
      const hits = ray.intersectObjects(this.groups.walls.children, false).map((hit) => hit.object);
      const mesh = hits.find((each) => each.userData.state !== "other") ?? hits[0];
      if (mesh) this.pick(mesh.name, event);
    },
    onKey(event) {
      const [x, y] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key] ?? [0, 0];
      const zoom = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
      if (!this.renderer || event.ctrlKey || event.metaKey || !(x || y || zoom)) return;
      event.preventDefault();
      const { camera, controls } = this;
      camera.zoom *= zoom ?? 1;
      const step = new THREE.Vector3(x, y, 0).applyQuaternion(camera.quaternion);
      const turns = controls.enableRotate && !event.shiftKey;
      step.multiplyScalar(0.2 * (turns ? controls.getDistance() : camera.top / camera.zoom));
      camera.position.add(step);
      if (!turns) controls.target.add(step);
      camera.position.sub(controls.target).setLength(camera.far / 2).add(controls.target);
      controls.update();
      this.redraw();
    },
  },
};
