import java.io.*;
import java.math.BigInteger;
import java.nio.file.*;
import java.security.*;
import java.security.Signature;
import java.security.spec.*;
import java.time.Instant;
import java.util.*;
import org.bouncycastle.asn1.*;
import org.bouncycastle.asn1.cms.*;
import org.bouncycastle.asn1.cms.Attribute;
import org.bouncycastle.asn1.cms.Time;
import org.bouncycastle.asn1.esf.RevocationValues;
import org.bouncycastle.asn1.ess.*;
import org.bouncycastle.asn1.ocsp.*;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.ua.*;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.*;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.*;
import org.bouncycastle.cert.ocsp.*;
import org.bouncycastle.cms.*;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.*;
import org.bouncycastle.crypto.signers.DSTU4145Signer;
import org.bouncycastle.jcajce.provider.asymmetric.util.ECUtil;
import org.bouncycastle.jce.interfaces.ECPublicKey;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.*;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.tsp.*;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.BigIntegers;
import org.bouncycastle.util.CollectionStore;

/**
 * Invented certificates and signatures, made by Bouncy Castle.
 * "make DIR" writes the test cases; "sign DIR FILE" prints a detached signature of FILE.
 */
public class Authority {
    static final String UA = "1.2.804.2.1.1.1.1.";
    static final byte[] CONTENT = "An invented order, to be signed.".getBytes();
    static final Date SIGNED = day("2021-06-01"), BEFORE = day("2021-03-01"), AFTER = day("2021-09-01");
    static Path folder;
    static long serial = 1;

    enum Suite {
        gost(UA + "3.1.1", UA + "2.1"), bigendian(UA + "3.1.1.1.1", UA + "2.1"),
        kupyna(UA + "3.6.1.1", UA + "2.2.1"), kupyna512(UA + "3.6.3.1", UA + "2.2.3"),
        rsa(null, "2.16.840.1.101.3.4.2.1"), pss(null, "2.16.840.1.101.3.4.2.1"), ecdsa(null, "2.16.840.1.101.3.4.2.1");

        final String signature, hash;

        Suite(String signature, String hash) { this.signature = signature; this.hash = hash; }
    }

    record Holder(Suite suite, PrivateKey key, X509CertificateHolder certificate) {}

    public static void main(String[] arguments) throws Exception {
        Security.addProvider(new BouncyCastleProvider());
        folder = Path.of(arguments[1]);
        if (arguments[0].equals("sign")) {
            Holder root = root(Suite.gost, 6), official = issue(root, "Official", 6, null);
            save("signing-root.cer", root.certificate.getEncoded());
            System.out.write(sign(official, Files.readAllBytes(Path.of(arguments[2])), false, root).getEncoded());
            System.out.flush();
            return;
        }
        save("content", CONTENT);
        hashes();
        for (Suite suite : Suite.values()) chain(suite);
        for (int curve = 0; curve < 10; curve++) {
            Holder root = root(Suite.gost, curve);
            save("curve" + curve + ".cer", root.certificate.getEncoded());
        }
        for (Suite suite : List.of(Suite.gost, Suite.kupyna, Suite.rsa)) longTerm(suite);
    }

    static void hashes() throws Exception {
        StringBuilder lines = new StringBuilder();
        for (String oid : List.of("2.1", "2.2.1", "2.2.2", "2.2.3"))
            for (int length : new int[] {0, 1, 31, 32, 33, 51, 52, 63, 64, 65, 115, 116, 128, 70001}) {
                byte[] message = new byte[length];
                for (int i = 0; i < length; i++) message[i] = (byte) (i * 7);
                lines.append(UA + oid + " " + length + " " + HexFormat.of().formatHex(hash(UA + oid, message)) + "\n");
            }
        save("hashes", lines.toString().getBytes());
    }

    static void chain(Suite suite) throws Exception {
        Holder root = root(suite, 6), issuer = certify(root, suite, "Issuer", 6, true, null);
        Holder signer = issue(issuer, "Signer", 6, null);
        save(suite + "-root.cer", root.certificate.getEncoded());
        save(suite + "-signer.cer", signer.certificate.getEncoded());
        save(suite + "-detached.p7s", sign(signer, CONTENT, false, issuer).getEncoded());
        save(suite + "-attached.p7s", sign(signer, CONTENT, true, issuer).getEncoded());
        var streaming = new CMSSignedDataStreamGenerator();
        streaming.addSignerInfoGenerator(info(signer, null));
        streaming.addCertificates(new CollectionStore<>(List.of(signer.certificate)));
        streaming.setBufferSize(300);
        try (var file = Files.newOutputStream(folder.resolve(suite + "-streamed.p7s")); var stream = streaming.open(file, true)) {
            for (int i = 0; i < 20; i++) stream.write(CONTENT);
        }
        save(suite + "-by-no-authority.p7s", sign(issue(signer, "Impostor", 6, null), CONTENT, false, signer, issuer).getEncoded());
    }

    static void longTerm(Suite suite) throws Exception {
        Holder root = root(suite, 6), signer = issue(root, "Signer", 6, null);
        Holder clock = issue(root, "Clock", 6, KeyPurposeId.id_kp_timeStamping);
        Holder responder = issue(root, "Responder", 6, KeyPurposeId.id_kp_OCSPSigning);
        Holder stranger = root(suite, 6), strangeClock = issue(stranger, "Clock", 6, KeyPurposeId.id_kp_timeStamping);
        CMSSignedData plain = sign(signer, CONTENT, false);
        byte[] value = plain.getSignerInfos().iterator().next().getSignature();
        Attribute stamp = stamp(clock, value, SIGNED);
        Map<String, List<Attribute>> cases = new HashMap<>();
        cases.put("stamped", List.of(stamp));
        cases.put("stamped-late", List.of(stamp(clock, value, day("2023-06-01"))));
        cases.put("stamp-of-other-data", List.of(stamp(clock, CONTENT, SIGNED)));
        cases.put("stamp-of-stranger", List.of(stamp(strangeClock, value, SIGNED)));
        cases.put("crl-good", List.of(stamp, crl(root, signer, null)));
        cases.put("crl-revoked-before", List.of(stamp, crl(root, signer, BEFORE)));
        cases.put("crl-revoked-after", List.of(stamp, crl(root, signer, AFTER)));
        cases.put("crl-revoked-unstamped", List.of(crl(root, signer, AFTER)));
        cases.put("crl-forged", List.of(stamp, crl(new Holder(suite, stranger.key, root.certificate), signer, null)));
        cases.put("ocsp-good", List.of(stamp, ocsp(responder, root, signer, null)));
        cases.put("ocsp-revoked-before", List.of(stamp, ocsp(responder, root, signer, BEFORE)));
        cases.put("ocsp-forged", List.of(stamp, ocsp(new Holder(suite, stranger.key, responder.certificate), root, signer, null)));
        save(suite + "-long-root.cer", root.certificate.getEncoded());
        for (var each : cases.entrySet()) {
            AttributeTable table = new AttributeTable(new DERSet(each.getValue().toArray(new Attribute[0])));
            SignerInformation info = SignerInformation.replaceUnsignedAttributes(plain.getSignerInfos().iterator().next(), table);
            CMSSignedData data = CMSSignedData.replaceSigners(plain, new SignerInformationStore(info));
            save(suite + "-" + each.getKey() + ".p7s", data.getEncoded());
        }
    }

    static Holder root(Suite suite, int curve) throws Exception { return certify(null, suite, "Root", curve, true, null); }

    static Holder issue(Holder issuer, String name, int curve, KeyPurposeId purpose) throws Exception {
        return certify(issuer, issuer.suite, name, curve, false, purpose);
    }

    static Holder certify(Holder issuer, Suite suite, String name, int curve, boolean isAuthority, KeyPurposeId purpose) throws Exception {
        ASN1ObjectIdentifier curveId = new ASN1ObjectIdentifier(UA + "3.1.1.2." + curve);
        KeyPairGenerator generator = KeyPairGenerator.getInstance(suite.signature != null ? "DSTU4145" : suite == Suite.ecdsa ? "EC" : "RSA", "BC");
        if (suite.signature != null) generator.initialize(new ECGenParameterSpec(curveId.getId()));
        else generator.initialize(suite == Suite.ecdsa ? 256 : 1024);
        KeyPair pair = generator.generateKeyPair();
        SubjectPublicKeyInfo key = SubjectPublicKeyInfo.getInstance(pair.getPublic().getEncoded());
        if (suite.signature != null && suite != Suite.bigendian) {
            byte[] point = Arrays.reverse(DSTU4145PointEncoder.encodePoint(((ECPublicKey) pair.getPublic()).getQ()));
            key = new SubjectPublicKeyInfo(new AlgorithmIdentifier(UAObjectIdentifiers.dstu4145le, new DSTU4145Params(curveId)), new DEROctetString(point));
        }
        X500Name subject = new X500Name("CN=Invented " + name);
        byte[] keyId = BigInteger.valueOf(++serial).toByteArray();
        Date end = day(isAuthority || purpose != null ? "2040-01-01" : "2022-01-01");
        var builder = new X509v3CertificateBuilder(issuer == null ? subject : issuer.certificate.getSubject(), BigInteger.valueOf(serial), day("2020-01-01"), end, subject, key);
        builder.addExtension(Extension.subjectKeyIdentifier, false, new SubjectKeyIdentifier(keyId));
        builder.addExtension(Extension.authorityKeyIdentifier, false, new AuthorityKeyIdentifier(issuer == null ? keyId : issuer.certificate.getSerialNumber().toByteArray()));
        builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(isAuthority));
        builder.addExtension(Extension.keyUsage, true, new KeyUsage(isAuthority ? KeyUsage.keyCertSign | KeyUsage.cRLSign : KeyUsage.digitalSignature));
        if (purpose != null) builder.addExtension(Extension.extendedKeyUsage, true, new ExtendedKeyUsage(purpose));
        return new Holder(suite, pair.getPrivate(), builder.build(signer(issuer == null ? new Holder(suite, pair.getPrivate(), null) : issuer, true)));
    }

    static CMSSignedData sign(Holder holder, byte[] content, boolean attached, Holder... others) throws Exception {
        var named = new ESSCertIDv2(id(holder.suite.hash), hash(holder.suite.hash, holder.certificate.getEncoded()));
        var attributes = new AttributeTable(new DERSet(new Attribute[] {
            new Attribute(CMSAttributes.signingTime, new DERSet(new Time(SIGNED))),
            new Attribute(PKCSObjectIdentifiers.id_aa_signingCertificateV2, new DERSet(new SigningCertificateV2(named)))}));
        var generator = new CMSSignedDataGenerator(new HashFinder(holder.suite));
        generator.addSignerInfoGenerator(info(holder, attributes));
        generator.addCertificate(holder.certificate);
        for (Holder other : others) generator.addCertificate(other.certificate);
        return generator.generate(new CMSProcessableByteArray(content), attached);
    }

    static SignerInfoGenerator info(Holder holder, AttributeTable attributes) throws Exception {
        return new SignerInfoGeneratorBuilder(Authority::calculator, algorithm -> algorithm)
            .setContentDigest(id(holder.suite.hash))
            .setSignedAttributeGenerator(new DefaultSignedAttributeTableGenerator(attributes))
            .build(signer(holder, false), holder.certificate);
    }

    static Attribute stamp(Holder clock, byte[] stamped, Date time) throws Exception {
        var generator = new TimeStampTokenGenerator(info(clock, null), calculator(id(clock.suite.hash)), new ASN1ObjectIdentifier("1.2.3"));
        generator.addCertificates(new CollectionStore<>(List.of(clock.certificate)));
        var requests = new TimeStampRequestGenerator();
        requests.setCertReq(true);
        var request = requests.generate(id(clock.suite.hash), hash(clock.suite.hash, stamped));
        var token = generator.generate(request, BigInteger.valueOf(++serial), time);
        return new Attribute(PKCSObjectIdentifiers.id_aa_signatureTimeStampToken, new DERSet(token.toCMSSignedData().toASN1Structure()));
    }

    static Attribute crl(Holder issuer, Holder subject, Date revoked) throws Exception {
        var builder = new X509v2CRLBuilder(issuer.certificate.getSubject(), day("2021-10-01")).setNextUpdate(day("2021-11-01"));
        if (revoked != null) builder.addCRLEntry(subject.certificate.getSerialNumber(), revoked, CRLReason.keyCompromise);
        return revocation(new RevocationValues(new CertificateList[] {builder.build(signer(issuer, true)).toASN1Structure()}, null, null));
    }

    static Attribute ocsp(Holder responder, Holder issuer, Holder subject, Date revoked) throws Exception {
        var builder = new BasicOCSPRespBuilder(new RespID(responder.certificate.getSubject()));
        var named = new CertificateID(calculator(id(issuer.suite.hash)), issuer.certificate, subject.certificate.getSerialNumber());
        builder.addResponse(named, revoked == null ? CertificateStatus.GOOD : new RevokedStatus(revoked, CRLReason.keyCompromise), AFTER, (Date) null);
        var response = builder.build(signer(responder, true), new X509CertificateHolder[] {responder.certificate}, AFTER);
        return revocation(new RevocationValues(null, new BasicOCSPResponse[] {BasicOCSPResponse.getInstance(response.getEncoded())}, null));
    }

    static Attribute revocation(RevocationValues values) {
        return new Attribute(PKCSObjectIdentifiers.id_aa_ets_revocationValues, new DERSet(values));
    }

    static ContentSigner signer(Holder holder, boolean wrapped) throws Exception {
        Suite suite = holder.suite;
        if (suite.signature == null) {
            String name = suite == Suite.rsa ? "SHA256withRSA" : suite == Suite.pss ? "SHA256withRSAandMGF1" : "SHA256withECDSA";
            return new JcaContentSignerBuilder(name).setProvider("BC").build(holder.key);
        }
        var stream = new ByteArrayOutputStream();
        return new ContentSigner() {
            public AlgorithmIdentifier getAlgorithmIdentifier() { return id(suite.signature); }
            public OutputStream getOutputStream() { return stream; }
            public byte[] getSignature() {
                try {
                    byte[] pair = dstu(holder, stream.toByteArray());
                    return wrapped ? new DEROctetString(pair).getEncoded() : pair;
                } catch (Exception error) { throw new RuntimeException(error); }
            }
        };
    }

    /** The provider knows DSTU 4145 only with GOST 34.311, so Kupyna goes through the bare signer. */
    static byte[] dstu(Holder holder, byte[] message) throws Exception {
        if (holder.suite.hash.equals(UA + "2.1")) {
            Signature signature = Signature.getInstance(holder.suite == Suite.gost ? "GOST3411withDSTU4145LE" : "GOST3411withDSTU4145", "BC");
            signature.initSign(holder.key);
            signature.update(message);
            return ASN1OctetString.getInstance(signature.sign()).getOctets();
        }
        var signer = new DSTU4145Signer();
        signer.init(true, ECUtil.generatePrivateKeyParameter(holder.key));
        BigInteger[] pair = signer.generateSignature(hash(holder.suite.hash, message));
        return Arrays.reverse(Arrays.concatenate(BigIntegers.asUnsignedByteArray(32, pair[1]), BigIntegers.asUnsignedByteArray(32, pair[0])));
    }

    static byte[] hash(String oid, byte[] message) {
        byte[] packed = DSTU4145Params.getDefaultDKE(), sbox = new byte[128];
        for (int i = 0; i < 128; i++) sbox[i] = (byte) (packed[i / 2] >> (i % 2 == 0 ? 4 : 0) & 15);
        Digest digest = oid.equals(UA + "2.1") ? new GOST3411Digest(sbox)
            : oid.startsWith(UA) ? new DSTU7564Digest(128 * (oid.charAt(oid.length() - 1) - '0' + 1)) : new SHA256Digest();
        byte[] hashed = new byte[digest.getDigestSize()];
        digest.update(message, 0, message.length);
        digest.doFinal(hashed, 0);
        return hashed;
    }

    static DigestCalculator calculator(AlgorithmIdentifier algorithm) {
        var stream = new ByteArrayOutputStream();
        return new DigestCalculator() {
            public AlgorithmIdentifier getAlgorithmIdentifier() { return algorithm; }
            public OutputStream getOutputStream() { return stream; }
            public byte[] getDigest() {
                byte[] hashed = hash(algorithm.getAlgorithm().getId(), stream.toByteArray());
                stream.reset();
                return hashed;
            }
        };
    }

    record HashFinder(Suite suite) implements DigestAlgorithmIdentifierFinder {
        public AlgorithmIdentifier find(AlgorithmIdentifier signature) { return id(suite.hash); }
        public AlgorithmIdentifier find(ASN1ObjectIdentifier hash) { return id(suite.hash); }
        public AlgorithmIdentifier find(String name) { return id(suite.hash); }
    }

    static AlgorithmIdentifier id(String oid) { return new AlgorithmIdentifier(new ASN1ObjectIdentifier(oid)); }

    static Date day(String day) { return Date.from(Instant.parse(day + "T12:00:00Z")); }

    static void save(String name, byte[] content) throws IOException { Files.write(folder.resolve(name), content); }
}
